(* Decides what holds of the count of every line in every term: the kind, a lottery's rounding, a schedule's conflicts.
   All lines are looked at in the first term, and in a later one only those that changed. *)
From Semidet Require Export Moves.

Definition minus_one : Q := -1.

(* Where one column takes the place of another, the row's count stays. *)
Definition recount (counts : tally) s : tally :=
  match leaving s, entering s with
  | Some j, Some k => (fst counts, alter 0 (add 1) (alter 0 (add minus_one) (snd counts) j) k)
  | Some j, None => raise counts (row s, j) minus_one
  | None, Some k => raise counts (row s, k) 1
  | None, None => counts
  end.

Definition touch lines s :=
  match leaving s, entering s with
  | Some j, Some k => Column j :: Column k :: lines
  | Some j, None | None, Some j => Row (row s) :: Column j :: lines
  | None, None => lines
  end.

Lemma line_eq_dec (a b : line) : {a = b} + {a <> b}.
Proof. decide equality; apply Pos.eq_dec. Qed.

Section Survey.
  Variables m n : positive.
  Context {notes : Type} (note : notes -> line -> Q -> notes).

  Fixpoint survey (seen : notes) counts unseen (moves : list move) :=
    match moves with
    | [] => seen
    | (_, swaps) :: later =>
        let counts := fold_left recount swaps counts in
        let lines := fold_left touch swaps unseen in
        survey (fold_left (fun seen l => note seen l (tallied counts l)) lines seen) counts [] later
    end.

  Lemma recount_one counts s l :
    swap_inside m n s -> tallied (recount counts s) l == tallied counts l + line_sum m n (effect s) l.
  Proof.
    intros [J K]. assert (point : forall column, column_inside m n (row s) column ->
      line_sum m n (at_column (row s) column) l ==
      match column with Some j => if on_line l (row s, j) then 1 else 0 | None => 0 end).
    { intros [j|] I; [now apply line_sum_point, I|now apply sum_zero]. }
    assert (E : line_sum m n (effect s) l + line_sum m n (at_column (row s) (leaving s)) l ==
                line_sum m n (at_column (row s) (entering s)) l).
    { unfold line_sum, effect. rewrite <- sum_plus. apply sum_ext. intros. ring. }
    rewrite !point in E by auto. revert E. generalize (line_sum m n (effect s) l). intros x. unfold recount, minus_one.
    destruct (leaving s), (entering s), l; simpl; rewrite ?get_alter, ?(Pos.eqb_sym i), ?(Pos.eqb_sym j);
      repeat destruct (_ =? _)%positive; rewrite ?add_eq; lra.
  Qed.

  Lemma touch_one counts unseen s l :
    ~ In l (touch unseen s) -> ~ In l unseen /\ tallied (recount counts s) l = tallied counts l.
  Proof.
    unfold touch, recount. destruct (leaving s), (entering s), l; simpl; rewrite ?get_alter;
      repeat match goal with |- context [(?a =? ?b)%positive] => destruct (Pos.eqb_spec a b); subst end; tauto.
  Qed.

  Lemma recount_spec final swaps held counts unseen :
    leads m n held swaps final -> tallies m n counts (ones held) -> Forall (is_line m n) unseen ->
    let after := fold_left recount swaps counts in
    let lines := fold_left touch swaps unseen in
    tallies m n after (ones final) /\ Forall (is_line m n) lines /\
    forall l, In l lines \/ ~ In l unseen /\ tallied after l == tallied counts l.
  Proof.
    intros [I E] T U. cbv zeta. split; [|split].
    - intros l. unfold line_sum. rewrite (sum_ext _ _ _ (fun c _ => E c)), sum_plus, sum_swap, <- (T l).
      clear - I. revert counts.
      induction I as [|s swaps S _ IH]; intros counts; simpl; [ring|].
      rewrite IH, recount_one by auto. symmetry. apply Qplus_assoc.
    - clear - I U. revert unseen U. induction I as [|s swaps [J K] _ IH]; intros unseen U; simpl; auto.
      apply IH. unfold touch.
      destruct (leaving s), (entering s); repeat constructor; auto; first [apply (J _ eq_refl)|apply (K _ eq_refl)].
    - intros l. destruct (in_dec line_eq_dec l (fold_left touch swaps unseen)) as [|N]; auto.
      right. clear - N. revert counts unseen N.
      induction swaps as [|s swaps IH]; simpl; intros counts unseen N; [easy|].
      destruct (IH (recount counts s) _ N) as [N' ->]. now destruct (touch_one counts _ _ _ N') as [? ->].
  Qed.

  Variables (flag : notes -> bool) (P : line -> Q -> Prop).
  Hypothesis note_spec : forall seen l x y, x == y -> (flag (note seen l x) = true <-> flag seen = true /\ P l y).

  Lemma note_lines counts M lines : tallies m n counts M -> forall seen,
    flag (fold_left (fun seen l => note seen l (tallied counts l)) lines seen) = true <->
    flag seen = true /\ Forall (fun l => P l (line_sum m n M l)) lines.
  Proof.
    intros T. induction lines as [|l lines IH]; intros seen; simpl; [intuition|].
    rewrite IH, (note_spec _ _ _ _ (T l)), Forall_cons_iff. tauto.
  Qed.

  Lemma survey_spec moves : forall held terms seen counts unseen,
    traces m n held moves terms -> tallies m n counts (ones held) -> Forall (is_line m n) unseen ->
    (flag seen = true -> forall l, is_line m n l -> ~ In l unseen -> P l (line_sum m n (ones held) l)) ->
    flag (survey seen counts unseen moves) = true <-> flag seen = true /\ always m n terms P.
  Proof.
    induction moves as [|[q swaps] moves IH]; intros held [|t terms] seen counts unseen T C U K; try easy.
      destruct T as (_ & _ & F & T). destruct (recount_spec _ _ _ _ _ F C U) as (C' & L & same_count).
    cbn [survey]. set (lines := fold_left touch swaps unseen) in *. set (after := fold_left recount swaps counts) in *.
    assert (now_seen : flag (fold_left (fun seen l => note seen l (tallied after l)) lines seen) = true <->
                       flag seen = true /\ forall l, is_line m n l -> P l (count m n t l)).
    { rewrite (note_lines _ _ _ C'). rewrite Forall_forall in *. split; intros [S H]; split; auto.
      - intros l I. destruct (same_count l) as [|[N E]]; [now apply H|]. rewrite (C l), (C' l) in E.
        apply (note_spec seen l _ _ (Qeq_sym _ _ E)), (note_spec seen l _ _ (Qeq_refl _)). auto.
      - intros l I. apply H. auto. }
    rewrite (IH _ _ _ _ _ T C'), now_seen; auto.
    - unfold always. simpl. intuition (subst; auto).
    - rewrite now_seen. intros [_ H] l I _. now apply H.
  Qed.

  Lemma survey_all seen moves terms : traces m n (fun _ => false) moves terms ->
    flag (survey seen empty_tally (all_lines m n) moves) = true <-> flag seen = true /\ always m n terms P.
  Proof.
    intros T. apply (survey_spec _ _ _ _ _ _ T).
    - now apply tallies_empty.
    - apply Forall_forall, in_all_lines.
    - intros _ l I N. now apply in_all_lines in I.
  Qed.
End Survey.

(* Each is true while no count has contradicted it. *)
Record traits := { all_one : bool; rows_one : bool; all_at_most_one : bool; rows_at_most_one : bool; rounded : bool }.

Definition rounds (x target : Q) := Qeq_bool x (inject_Z (Qfloor target)) || Qeq_bool x (inject_Z (Qceiling target)).

Definition note_count (sums : tally) seen l x :=
  let one := Qeq_bool x 1 in
  let at_most_one := one || Qle_bool x 1 in
  {| all_one := all_one seen && one;
     rows_one := rows_one seen && (negb (is_row l) || one);
     all_at_most_one := all_at_most_one seen && at_most_one;
     rows_at_most_one := rows_at_most_one seen && (negb (is_row l) || at_most_one);
     rounded := rounded seen && rounds x (tallied sums l) |}.

Definition traits_of m n sums (may_be_lottery : bool) moves :=
  survey (note_count sums) (Build_traits true true true true may_be_lottery) empty_tally (all_lines m n) moves.

Definition is_of_kind (m n : positive) found k :=
  match k with
  | Permutations => (m =? n)%positive && all_one found
  | Deterministic => rows_one found
  | Semideterministic => rows_at_most_one found
  | Relation => true
  end.

Section Traits.
  Context {m n : positive} {moves : list move} {terms : list term} (sums : tally) (may_be_lottery : bool).
  Hypothesis T : traces m n (fun _ => false) moves terms.
  Let found := traits_of m n sums may_be_lottery moves.

  Ltac survey_for flag P :=
    unfold found, traits_of; rewrite (survey_all m n _ flag P) with (2 := T); [simpl; try tauto|];
    intros seen [] x y E; simpl; rewrite ?andb_true_iff, ?orb_true_iff, ?Qeq_bool_iff, ?Qle_bool_iff; intuition lra.

  Lemma is_of_kind_iff k : is_of_kind m n found k = true <-> of_kind m n k terms.
  Proof.
    destruct k; simpl; [rewrite andb_true_iff, Pos.eqb_eq| | |tauto].
    - survey_for all_one (fun (_ : line) x => x == 1).
    - survey_for rows_one (in_rows (fun x => x == 1)).
    - survey_for rows_at_most_one (in_rows (fun x => x <= 1)).
  Qed.

  Lemma conflict_free_iff : all_at_most_one found = true <-> conflict_free m n terms.
  Proof. unfold conflict_free. survey_for all_at_most_one (fun (_ : line) x => x <= 1). Qed.

  Lemma rounded_sound M : tallies m n sums M -> (may_be_lottery = true -> sum coefficient terms == 1) ->
    rounded found = true -> lottery m n terms M.
  Proof.
    intros S total. unfold found, traits_of, lottery. set (P := fun l x => _ \/ _).
    rewrite (survey_all m n _ rounded P) with (2 := T); [simpl; tauto|].
    intros seen l x y E. subst P. simpl. unfold rounds.
    now rewrite andb_true_iff, orb_true_iff, !Qeq_bool_iff, E, (S l).
  Qed.
End Traits.
