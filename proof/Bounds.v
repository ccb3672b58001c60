(* The lower bounds on the number of terms, from one line and from two. *)
From Coq Require PreOmega.
From Semidet Require Export Entries Chains Cancel.

(* No term of the kind has two entries in such a line. *)
Definition is_exclusive m n k l :=
  has_line m n l && match k with Permutations => true | Relation => false | _ => is_row l end.

Definition entries_on l (es : entries) := keep (fun e => on_line l (fst e)) es.

Definition fullest_line m n k (es : entries) :=
  let sizes := fold_left (fun t e => raise t (fst e) 1) es empty_tally in
  fold_left (fun best l =>
      if is_exclusive m n k l && negb (Qle_bool (tallied sizes l) (tallied sizes best)) then l else best)
    (all_lines m n) (Row 1).

Definition one_line_bound m n k es :=
  let l := fullest_line m n k es in if is_exclusive m n k l then size_of (entries_on l es) else 0%Z.

Definition two_line_bound m n k es l1 l2 :=
  if is_exclusive m n k l1 && is_exclusive m n k l2 then
    let xs := map_all snd (entries_on l1 es) in
    let ys := map_all (fun e => - snd e) (entries_on l2 es) in
    let rest := cancel xs ys in
    let? h := most_balanced_sets rest in
    let cancelled := ((size_of xs + size_of ys - size_of rest) / 2)%Z in
    Some (size_of xs + size_of ys - cancelled - Z.of_nat h)%Z
  else None.

Definition best_bound m n b es :=
  let k := stated_kind (stated b) in
  match stated_bound b with
  | None => Some (one_line_bound m n k es)
  | Some (bound, l1, l2) =>
      let? derived := two_line_bound m n k es l1 l2 in
      if (bound =? derived)%Z then Some (Z.max bound (one_line_bound m n k es)) else None
  end.

Definition at_most_one (t : term) (es : entries) := sum (fun e => ones (holds t) (fst e)) es <= 1.
Definition share terms (e : cell * Q) := sum (fun t => coefficient t * ones (holds t) (fst e)) terms.

Lemma at_most_one_cases t es : at_most_one t es ->
  (forall e, In e es -> holds t (fst e) = false) \/
  exists e rest, Permutation es (e :: rest) /\ holds t (fst e) = true /\ forall e, In e rest -> holds t (fst e) = false.
Proof.
  unfold at_most_one. intros H.
  assert (none : forall es : entries, sum (fun e => ones (holds t) (fst e)) es <= 0 ->
    forall e, In e es -> holds t (fst e) = false).
  { clear. intros es H e I. destruct (holds t (fst e)) eqn:E; auto. apply in_split in I as (xs & ys & ->).
    rewrite <- (sum_perm _ _ _ (Permutation_middle xs ys e)) in H. simpl in H. unfold ones at 1 in H. rewrite E in H.
    pose proof (sum_nonneg (fun e => ones (holds t) (fst e)) (xs ++ ys) (fun e _ => ones_nonneg _ _)). lra. }
  destruct (find (fun e => holds t (fst e)) es) as [e|] eqn:F; [right|left; apply (find_none _ _ F)].
  apply find_some in F as [I E]. apply in_split in I as (xs & ys & ->). exists e, (xs ++ ys).
  split; [now rewrite Permutation_middle|]. split; auto. apply none.
  rewrite <- (sum_perm _ _ _ (Permutation_middle xs ys e)) in H. simpl in H. unfold ones at 1 in H. rewrite E in H. lra.
Qed.

(* Before any term each entry is a balanced set of its own, and each term joins at most two sets. *)
Lemma terms_leave_sets (xs ys : entries) terms :
  (forall t, In t terms -> at_most_one t xs /\ at_most_one t ys) ->
  packs (fun v => match v with inl e => share terms e | inr e => - share terms e end)
    (map inl xs ++ map inr ys) (length xs + length ys - length terms).
Proof.
  induction terms as [|t terms IH]; intros H.
  { rewrite Nat.sub_0_r, <- (map_length (@inl _ (cell * Q)) xs), <- (map_length (@inr (cell * Q) _) ys), <- app_length.
    apply packs_singletons. now intros []. }
  cbn [length]. destruct (length xs + length ys - S (length terms))%nat as [|k] eqn:K; [easy|].
  replace (length xs + length ys - length terms)%nat with (S (S k)) in IH by lia.
  specialize (IH (fun t I => H t (or_intror I))). destruct (H t (in_eq _ _)) as [X Y]. clear H K.
  set (f := fun v => _) in IH. set (g := fun v => _).
  assert (unchanged : forall xs ys : entries, (forall e, In e xs -> holds t (fst e) = false) ->
    (forall e, In e ys -> holds t (fst e) = false) -> forall v, In v (map inl xs ++ map inr ys) -> f v == g v).
  { intros xs' ys' X' Y' v. rewrite in_app_iff, !in_map_iff. unfold f, g, share.
    intros [(e & <- & I)|(e & <- & I)]; simpl; unfold ones at 2; [rewrite X'|rewrite Y']; auto; ring. }
  assert (reorder : forall other, Permutation (map inl xs ++ map inr ys) other ->
    (packs f other (S (S k)) -> packs g other (S k)) -> packs g (map inl xs ++ map inr ys) (S k)).
  { intros other P step. apply (packs_perm _ other); [easy|]. apply step. revert IH. now apply packs_perm. }
  apply at_most_one_cases in X as [X|(x & xs' & PX & HX & X)]; apply at_most_one_cases in
  Y as [Y|(y & ys' & PY & HY & Y)].
  - apply packs_fewer, (packs_ext f); eauto.
  - apply (reorder (inr y :: map inl xs ++ map inr ys')); [now rewrite PY, Permutation_middle|].
    apply packs_change_one; eauto.
  - apply (reorder (inl x :: map inl xs' ++ map inr ys)); [now rewrite PX|]. apply packs_change_one; eauto.
  - apply (reorder (inl x :: inr y :: map inl xs' ++ map inr ys')).
    + rewrite PX, PY. simpl. now rewrite <- Permutation_middle.
    + apply packs_change_two; eauto. unfold f, g, share. simpl. unfold ones at 1 3. rewrite HX, HY. ring.
Qed.

Section Matrix.
  Variables (m n : positive) (k : kind) (es : entries) (M : matrix).
  Hypotheses (distinct : NoDup (map fst es))
    (listed : forall e, In e es -> inside m n (fst e) /\ 0 < snd e /\ M (fst e) == snd e).

  Lemma in_entries_on l e : In e (entries_on l es) <-> In e es /\ on_line l (fst e) = true.
  Proof. unfold entries_on. rewrite keep_eq. apply filter_In. Qed.

  Lemma exclusive_sound l terms t :
    is_exclusive m n k l = true -> of_kind m n k terms -> In t terms -> at_most_one t (entries_on l es).
  Proof.
    intros X K T. apply andb_prop in X as [L X]. apply has_line_iff in L. apply Qle_trans with (count m n t l).
    - rewrite <- (sum_map (ones (holds t)) fst). apply sum_part; auto using ones_nonneg.
      + unfold entries_on. rewrite keep_eq. clear - distinct.
        induction es as [|e rest IH]; simpl; auto. invert distinct.
        destruct (on_line _ _); simpl; auto. constructor; auto.
        rewrite in_map_iff in *. setoid_rewrite filter_In. firstorder.
      + intros c I. apply in_map_iff in I as (e & <- & I).
        apply in_entries_on in I as [I O]. now apply in_cells, O; apply listed.
    - destruct k; try easy; [apply proj2 in K|..]; specialize (K t l T L); destruct l; try easy; simpl in K; lra.
  Qed.

  Lemma share_is_entry l terms e :
    decomposes m n terms M -> In e (entries_on l es) -> share terms e == snd e /\ 0 < snd e.
  Proof. intros [_ D] I. apply in_entries_on, proj1, listed in I as (I & P & E). unfold share. now rewrite <- D. Qed.

  Theorem one_line_bound_sound : needs m n M k (one_line_bound m n k es).
  Proof.
    intros terms D K. unfold one_line_bound. generalize (fullest_line m n k es). intros l.
    destruct (is_exclusive m n k l) eqn:X; [|unfold size; lia]. rewrite size_of_eq, Zle_Qle.
    rewrite <- (Qmult_1_l (inject_Z (size terms))),
      <- (Qmult_1_l (inject_Z (size (entries_on l es)))), <- !sum_constant.
    apply Qle_trans with (sum (fun e => sum (fun t => ones (holds t) (fst e)) terms) (entries_on l es)).
    - apply sum_le. intros e I. destruct (share_is_entry _ _ _ D I) as [<- P]. clear - P. unfold share in P.
      induction terms as [|t terms IH]; simpl in *; [lra|]. unfold ones at 1 in P. unfold ones at 1.
      pose proof (sum_nonneg (fun t => ones (holds t) (fst e)) terms (fun t _ => ones_nonneg _ _)).
      destruct (holds t (fst e)); [lra|]. lapply IH; lra.
    - rewrite sum_swap. apply sum_le. intros t T. eapply exclusive_sound; eauto.
  Qed.

  Theorem two_line_bound_sound l1 l2 bound : two_line_bound m n k es l1 l2 = Some bound -> needs m n M k bound.
  Proof.
    unfold two_line_bound. rewrite !map_all_eq. destruct (_ && _) eqn:X; [split_tests|easy].
    destruct (most_balanced_sets _) as [h|] eqn:B; [|easy]. intros [= <-] terms D K. rewrite !size_of_eq.
    set (xs := entries_on l1 es) in *. set (ys := entries_on l2 es) in *.
    destruct (cancel_spec (map snd xs) (map (fun e => - snd e) ys)) as (pairs & L & C).
    assert (P : packs (fun x => x) (map snd xs ++ map (fun e => - snd e) ys) (length xs + length ys - length terms)).
    { replace (map snd xs ++ _)
        with (map (fun v : cell * Q + cell * Q => match v with inl e => snd e | inr e => - snd e end)
        (map inl xs ++ map inr ys)) by now rewrite map_app, !map_map.
      eapply packs_values, packs_ext, terms_leave_sets; [|split; eapply exclusive_sound; eauto].
      intros v. rewrite in_app_iff, !in_map_iff.
      intros [(e & <- & I)|(e & <- & I)]; now destruct (share_is_entry _ _ _ D I) as [-> _]. }
    assert (length xs + length ys - length terms < pairs + S h)%nat.
    { apply Nat.nle_gt. intros G. apply (most_balanced_sets_sound _ _ B), C. induction G; auto using packs_fewer. }
    unfold size. rewrite app_length, !map_length in *. PreOmega.Z.div_mod_to_equations. lia.
  Qed.
End Matrix.

Theorem best_bound_sound m n b es M best : NoDup (map fst es) ->
  (forall e, In e es -> inside m n (fst e) /\ 0 < snd e /\ M (fst e) == snd e) -> best_bound m n b es = Some best ->
  needs m n M (stated_kind (stated b)) best /\
  forall bound l1 l2, stated_bound b = Some (bound, l1, l2) -> (bound <= best)%Z.
Proof.
  intros N L. pose proof (one_line_bound_sound m n (stated_kind (stated b)) es M N L) as one.
  unfold best_bound. destruct (stated_bound b) as [[[bound l1] l2]|]; [|now intros [= <-]].
  destruct (two_line_bound _ _ _ _ _ _) as [derived|] eqn:two; [|easy].
  destruct (Z.eqb_spec bound derived) as [->|]; [|easy].
  intros [= <-]. split; [|intros ? ? ? [= <-]; lia].
  apply Z.max_case; auto. eapply two_line_bound_sound; eauto.
Qed.
