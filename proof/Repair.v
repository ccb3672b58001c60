(* Checks what a block says about its original: the deviation, and that a repair made no new entry. *)
From Semidet Require Export Entries.

Definition repair_holds m n (originals es : entries) deviation :=
  let table := table_of es in
  let original := table_of originals in
  let distance e := Qabs (add (get_cell 0 original (fst e)) (- get_cell 0 table (fst e))) in
  let listed := rev_append originals es in
  all_fit m n originals &&
  forallb (fun e => Qle_bool (distance e) deviation) listed &&
  existsb (fun e => Qeq_bool (distance e) deviation) listed &&
  forallb (fun e => is_positive (get_cell 0 original (fst e))) es.

Definition original_holds m n b es :=
  let deviation := stated_deviation (stated b) in
  match original_rows b with
  | [] => Qeq_bool deviation 0
  | r => repair_holds m n (entries_of 1 r) es deviation
  end.

Definition true_repair m n (original M : matrix) deviation :=
  (forall c, ~ inside m n c -> original c == 0) /\
  ((forall c, Qabs (original c - M c) <= deviation) /\ (exists c, Qabs (original c - M c) == deviation)) /\
  (forall c, original c <= 0 -> M c == 0).

Lemma repair_holds_sound m n originals es deviation (original M : matrix) :
  (forall c, original c == value originals c) -> (forall c, M c == value es c) ->
  repair_holds m n originals es deviation = true -> true_repair m n original M deviation.
Proof.
  intros EO EM H. unfold repair_holds in H. rewrite !andb_true_iff, !forallb_forall, existsb_exists in H.
  destruct H as [[[fit near] (far & _ & attained)] supported].
  assert (D : forall c, Qabs (original c - M c) ==
    Qabs (add (get_cell 0 (table_of originals) c) (- get_cell 0 (table_of es) c))).
  { intros c. now rewrite add_eq, !get_table_of, EO, EM. }
  apply Qeq_bool_iff in attained. rewrite <- D in attained. repeat split; eauto; intros c.
  - rewrite EO. now apply value_outside.
  - assert (In c (map fst (rev_append originals es)) \/ original c - M c == 0) as [L|Z].
    { rewrite rev_append_rev, map_app, in_app_iff, map_rev, <- in_rev, EO, EM.
      destruct (listed_or_zero originals c), (listed_or_zero es c); auto. right. lra. }
    + apply in_map_iff in L as (e & <- & L). rewrite D. now apply Qle_bool_iff, near.
    + rewrite Z, <- attained. apply Qabs_nonneg.
  - rewrite EO, EM. destruct (listed_or_zero es c) as [L|]; auto.
    apply in_map_iff in L as (e & <- & L). apply supported, is_positive_iff in L. rewrite get_table_of in L. lra.
Qed.

Theorem original_holds_sound m n b es : all_fit m n es = true ->
  (forall c, matrix_of b c == value es c) -> (forall c, 0 <= matrix_of b c) ->
  original_holds m n b es = true ->
  true_repair m n (original_of b) (matrix_of b) (stated_deviation (stated b)).
Proof.
  unfold original_holds, original_of. intros fit EM nonneg. destruct (original_rows b) as [|row r].
  - rewrite Qeq_bool_iff. intros Z.
    assert (D : forall c, Qabs (matrix_of b c - matrix_of b c) == stated_deviation (stated b)).
    { intros c. unfold Qminus. now rewrite Qplus_opp_r, Z. }
    repeat split; [intros c| intros c|exists (1, 1)%positive; auto|intros c].
    + rewrite EM. now apply value_outside.
    + rewrite D. lra.
    + intros. apply Qle_antisym; auto.
  - apply repair_holds_sound; auto. intros c. rewrite value_entries_of. field.
Qed.
