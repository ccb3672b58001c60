(* A matrix as the list of its nonzero entries, with its table and its line sums. *)
From Semidet Require Export Lines.

Definition entries := list (cell * Q).
Definition value (es : entries) : matrix := fun c => sum (fun e => if same c (fst e) then snd e else 0) es.

(* The entries of some rows, divided by a scale, last first. *)
Definition entries_of (scale : positive) (r : rows) : entries :=
  fold_left (fun done row =>
    fold_left (fun done e => ((fst row, fst e), snd e / inject_Z (Zpos scale)) :: done) (snd row) done) r [].

Lemma value_entries_of scale r c : value (entries_of scale r) c == listed r c / inject_Z (Zpos scale).
Proof.
  unfold entries_of, listed, Qdiv. set (k := / _). induction r as [|[i row] r IH] using rev_ind; [simpl; ring|].
  rewrite fold_left_app, sum_app. simpl. rewrite Qmult_plus_distr_l, <- IH. clear IH.
  generalize (fold_left (fun done row =>
      fold_left (fun done e => (fst row, fst e, snd e * k) :: done) (snd row) done) r []).
  induction row as [|[j v] row IH]; intros done; simpl; [ring|].
  rewrite IH. unfold value. simpl. destruct (same c (i, j)); ring.
Qed.

Definition precedes (c d : cell) := ((fst c <? fst d) || (fst c =? fst d) && (snd c <? snd d))%positive.

Fixpoint chained {A} (related : A -> A -> bool) items :=
  match items with a :: (b :: _) as rest => related a b && chained related rest | _ => true end.

Definition descend (es : entries) := chained (fun a b => precedes (fst b) (fst a)) es.

Lemma precedes_iff c d : precedes c d = true <-> (fst c < fst d \/ fst c = fst d /\ snd c < snd d)%positive.
Proof. unfold precedes. now rewrite orb_true_iff, andb_true_iff, !Pos.ltb_lt, Pos.eqb_eq. Qed.

Lemma descend_nodup es : descend es = true -> NoDup (map fst es).
Proof.
  assert (below : forall es e, descend (e :: es) = true ->
            descend es = true /\ forall c, In c (map fst es) -> precedes c (fst e) = true).
  { clear. induction es as [|f es IH]; intros e H; [easy|]. apply andb_prop in H as [P H]. split; auto.
    intros c [<-|Hc]; auto. apply (IH f H) in Hc. rewrite precedes_iff in *. lia. }
  induction es as [|e es IH]; intros H; constructor; apply below in H as [H B]; auto.
  intros Hc. apply B, precedes_iff in Hc. lia.
Qed.

Lemma value_unlisted es c : ~ In c (map fst es) -> value es c == 0.
Proof.
  intros N. apply sum_zero. intros e He. destruct (same_spec c (fst e)) as [->|]; [|reflexivity].
  destruct N. now apply in_map.
Qed.

Lemma value_listed es e : NoDup (map fst es) -> In e es -> value es (fst e) == snd e.
Proof.
  induction es as [|f es IH]; [easy|]. intros N H. invert N.
  change (value (f :: es) (fst e)) with ((if same (fst e) (fst f) then snd f else 0) + value es (fst e)).
  destruct (same_spec (fst e) (fst f)) as [E|E], H as [->|H]; try easy.
  - rewrite value_unlisted; auto. ring.
  - apply (in_map fst) in H. congruence.
  - rewrite IH; auto. ring.
Qed.

Lemma listed_or_zero es c : In c (map fst es) \/ value es c == 0.
Proof.
  destruct (in_dec (fun c d => reflect_dec _ _ (same_spec c d)) c (map fst es)); auto using value_unlisted.
Qed.

Definition credit (table : grid Q) c amount := alter_cell 0 (add amount) table c.
Definition table_of (es : entries) := fold_left (fun table e => credit table (fst e) (snd e)) es Leaf.
Definition sums_of (es : entries) := fold_left (fun t e => raise t (fst e) (snd e)) es empty_tally.

Lemma get_credit table c amount d :
  get_cell 0 (credit table c amount) d == get_cell 0 table d + if same d c then amount else 0.
Proof. unfold credit. rewrite get_alter_cell. destruct (same d c); rewrite ?add_eq; lra. Qed.

Lemma get_table_of es c : get_cell 0 (table_of es) c == value es c.
Proof.
  unfold table_of, value. induction es using rev_ind; [reflexivity|].
  rewrite fold_left_app, sum_app. simpl. rewrite get_credit. lra.
Qed.

Section Shape.
  Variables m n : positive.

  Definition all_fit (es : entries) := forallb (fun e => fits m n (fst e)) es.

  Lemma all_fit_inside es e : all_fit es = true -> In e es -> inside m n (fst e).
  Proof. unfold all_fit. rewrite forallb_forall. intros H He. now apply fits_iff, H. Qed.

  Lemma value_outside es c : all_fit es = true -> ~ inside m n c -> value es c == 0.
  Proof.
    intros H N. apply value_unlisted. rewrite in_map_iff. intros (e & <- & He). eauto using all_fit_inside.
  Qed.

  Lemma sums_of_tallies es : all_fit es = true -> tallies m n (sums_of es) (value es).
  Proof.
    unfold sums_of, all_fit. induction es using rev_ind; [intros _; now apply tallies_empty|].
    rewrite fold_left_app, forallb_app. simpl. intros H. split_tests.
    eapply tallies_raise; [auto|now apply fits_iff|]. intros d. unfold value. rewrite sum_app. simpl. lra.
  Qed.
End Shape.
