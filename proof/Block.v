(* Checks one block, and proves all that Meaning.v says of a true one. *)
From Semidet Require Export Outcome Accounts Counts Repair Bounds.

Definition kind_eqb a b := String.eqb (kind_word a) (kind_word b).
Definition is_format2 f := match f with Format1 _ _ => false | Format2 _ _ _ _ => true end.

Definition is_of_class m n sums k :=
  match k with
  | DoublyStochastic => forallb (fun l => Qeq_bool (tallied sums l) 1) (all_lines m n)
  | Stochastic => forallb (fun l => negb (is_row l) || Qeq_bool (tallied sums l) 1) (all_lines m n)
  | General => true
  end.

(* Sorting a line takes stack in proportion to its length. *)
Definition bound_is_affordable b (es : entries) :=
  match stated_bound b with
  | Some (_, l1, l2) => forallb (fun l => size_of (entries_on l es) <=? 65536)%Z [l1; l2]
  | None => true
  end.

(* The findings, and the line sums from which the class follows. *)
Definition check_block m n format (rule : string) tolerance b : outcome (findings * tally) :=
  let s := stated b in
  let es := entries_of (scale b) (matrix_rows b) in
  demand all_fit m n es && descend es else Invalid "the entries are out of range or out of order";
  demand forallb (fun e => is_positive (snd e)) es else Invalid "an entry is not positive";
  obtain moves := block_moves m n format b else Invalid "a coefficient is not positive, or a change is impossible";
  let total := add_up fst moves in
  demand adds_up es total moves else Invalid "the terms do not add up to the matrix";
  demand (size_of moves =? stated_terms s)%Z else Invalid "the number of terms is not as stated";
  demand Qeq_bool total (stated_total s) else Invalid "the total is not as stated";
  let sums := sums_of es in
  let found := traits_of m n sums (is_format2 format && Qeq_bool total 1) moves in
  obtain k := find (is_of_kind m n found) [Permutations; Deterministic; Semideterministic; Relation]
    else Invalid "no kind fits";
  demand kind_eqb k (stated_kind s) else Invalid "the kind is not as stated";
  demand original_holds m n b es else Invalid "the deviation is not as stated, or the repair adds an entry";
  demand Qle_bool (stated_deviation s) tolerance else Invalid "the deviation exceeds the tolerance";
  let schedule := all_at_most_one found && existsb (fun l => Qeq_bool (tallied sums l) total) (all_lines m n) in
  demand implb (String.eqb rule "lottery") (rounded found) else Invalid "the terms are no lottery";
  demand implb (String.eqb rule "schedule") schedule else Invalid "the terms are no schedule";
  demand bound_is_affordable b es else Refused "a line of the bound record has more than 65,536 entries";
  obtain bound := best_bound m n b es else Invalid "the bound record is wrong";
  Passed ({| lower_bound := bound;
             within_marcus_ree := kind_eqb k Permutations && (size_of moves <=? Zpos n * Zpos n - 2 * Zpos n + 2)%Z;
             is_lottery := rounded found; is_schedule := schedule |}, sums).

Lemma kind_eqb_iff a b : kind_eqb a b = true <-> a = b.
Proof. now destruct a, b. Qed.

Lemma is_of_class_iff m n sums M k : tallies m n sums M -> is_of_class m n sums k = true <-> of_class m n k M.
Proof.
  intros T. destruct k; simpl; [| |tauto]; rewrite forallb_forall; setoid_rewrite in_all_lines;
    split; intros H l L; specialize (H l L); specialize (T l); destruct l; cbn [is_row negb orb in_rows] in *;
    rewrite ?Qeq_bool_iff in *; auto; lra.
Qed.

Lemma line_sum_at_most_total m n terms M l :
  decomposes m n terms M -> conflict_free m n terms -> is_line m n l -> line_sum m n M l <= sum coefficient terms.
Proof.
  intros D F L. rewrite (line_sum_of_terms _ _ _ _ _ D L). apply sum_le. intros t T.
  specialize (F t l T L). apply D in T. simpl in F. nra.
Qed.

Lemma schedule_is_shortest m n terms M l : decomposes m n terms M -> conflict_free m n terms ->
  is_line m n l -> line_sum m n M l == sum coefficient terms -> shortest_schedule m n terms M.
Proof.
  intros D F L E. repeat split; eauto using line_sum_at_most_total. intros.
  rewrite <- E. now apply line_sum_at_most_total.
Qed.

Lemma unheld_where_zero terms c : (forall t, In t terms -> 0 < coefficient t) ->
  sum (fun t => coefficient t * ones (holds t) c) terms == 0 -> forall t, In t terms -> holds t c = false.
Proof.
  intros P Z t T. destruct (holds t c) eqn:E; auto.
  assert (H : sum (fun t => coefficient t * ones (holds t) c) [t] <=
              sum (fun t => coefficient t * ones (holds t) c) terms).
  { apply sum_part; [now repeat constructor|now intros ? [<-|[]]|].
    intros u U. apply P in U. pose proof (ones_nonneg (holds u) c). nra. }
  apply P in T. simpl in H. unfold ones at 1 in H. rewrite E in H. lra.
Qed.

Theorem check_block_sound m n format rule tolerance b found sums :
  check_block m n format rule tolerance b = Passed (found, sums) ->
  true_block m n rule tolerance b found /\ tallies m n sums (matrix_of b).
Proof.
  unfold check_block. cbv zeta. set (es := entries_of _ _).
  assert (EM : forall c, matrix_of b c == value es c) by (intros; symmetry; apply value_entries_of).
  destruct (all_fit m n es) eqn:fit; [|easy].
  destruct (descend es) eqn:distinct; [apply descend_nodup in distinct|easy].
  cbn [andb]. destruct (forallb _ es) eqn:positive; [rewrite forallb_forall in positive|easy].
  destruct (block_moves _ _ _ _) as [moves|] eqn:T; [apply block_moves_spec in T|easy].
  destruct (traces_coefficients _ _ _ _ _ T) as (total & counted & P). rewrite <- (add_up_eq fst) in total.
  destruct (adds_up _ _ _) eqn:A; [|easy]. pose proof (adds_up_sound _ _ _ _ _ _ T (Qeq_sym _ _ total) A) as exact_sum.
  setoid_rewrite <- EM in exact_sum. rewrite size_of_eq, <- counted.
  destruct (Z.eqb_spec (size (terms_of b)) (stated_terms (stated b))) as [stated_terms|]; [|easy].
  destruct (Qeq_bool _ (stated_total _)) eqn:stated_total; [apply Qeq_bool_iff in stated_total|easy].
  destruct (find _ _) as [k|] eqn:K; [apply (find_first _ _ _ _ (is_of_kind_iff _ _ T)) in K|easy].
  destruct (kind_eqb k (stated_kind _)) eqn:E; [apply kind_eqb_iff in E as ->|easy].
  destruct (original_holds _ _ _ _) eqn:R; [|easy].
  destruct (Qle_bool _ tolerance) eqn:tolerated; [apply Qle_bool_iff in tolerated|easy].
  destruct (implb _ (rounded _)) eqn:L; [|easy]. destruct (implb (String.eqb rule "schedule") _) eqn:S; [|easy].
  destruct (bound_is_affordable _ _); [|easy]. destruct (best_bound _ _ _ _) as [bound|] eqn:B; [|easy].
  intros H. apply (f_equal (fun o => match o with Passed r => r | _ => (found, sums) end)), pair_equal_spec in
  H as [<- <-].
  assert (sums : tallies m n (sums_of es) (matrix_of b)).
  { eapply tallies_ext; [now apply sums_of_tallies|]. now symmetry. }
  assert (D : decomposes m n (terms_of b) (matrix_of b)) by now split.
  apply original_holds_sound in R as (outside & deviation & supported); auto.
  2: { intros c. rewrite exact_sum. apply sum_nonneg. intros t I. apply P in I.
  pose proof (ones_nonneg (holds t) c). nra. }
  apply (best_bound_sound _ _ _ _ (matrix_of b)) in B as [needed reached]; auto.
  2: { intros e I. rewrite EM, <- is_positive_iff. split; [eapply all_fit_inside; eauto|].
  split; [now apply positive|now apply value_listed]. }
  split; auto. constructor; cbn [within_marcus_ree is_lottery is_schedule]; auto.
  - intros c N. assert (Z : matrix_of b c == 0) by (rewrite EM; now apply (value_outside m n)).
    do 2 (split; auto). apply unheld_where_zero; auto. now rewrite <- exact_sum.
  - lra.
  - now rewrite andb_true_iff, kind_eqb_iff, Z.leb_le.
  - intros H. eapply (rounded_sound _ _ T _ sums); [|destruct H as [->|H]; [exact L|exact H]].
    rewrite andb_true_iff, Qeq_bool_iff. lra.
  - intros H. set (schedule := _ && existsb _ _) in *. assert (holds : schedule = true) by now destruct H as [->|].
    apply andb_prop in holds as [F X]. apply (conflict_free_iff _ _ T) in F. apply existsb_exists in X as (l & I & X).
    apply (schedule_is_shortest _ _ _ _ l); auto; [now apply in_all_lines|].
    apply Qeq_bool_iff in X. rewrite <- (sums l). lra.
Qed.
