(* Cancels the values that two lines have in common, by sorting both and merging. *)
From Coq Require Import Orders Mergesort.
From Semidet Require Export Packing.

Module Magnitude <: TotalLeBool.
  Definition t := Q.
  Definition leb x y := Qle_bool (Qabs x) (Qabs y).
  Lemma leb_total x y : leb x y = true \/ leb y x = true.
  Proof. unfold leb. rewrite !Qle_bool_iff. lra. Qed.
End Magnitude.
Module ByMagnitude := Sort Magnitude.

(* The values that remain. Those of the second line come negated. *)
Fixpoint merge_cancel (xs : list Q) : list Q -> list Q -> list Q :=
  fix inner ys kept :=
    match xs, ys with
    | x :: xs', y :: ys' =>
        if Qeq_bool x (- y) && is_positive x then merge_cancel xs' ys' kept
        else if Magnitude.leb x y then merge_cancel xs' ys (x :: kept) else inner ys' (y :: kept)
    | _, _ => rev_append xs (rev_append ys kept)
    end.

Definition cancel xs ys := merge_cancel (ByMagnitude.sort xs) (ByMagnitude.sort ys) [].

(* [rest] is [values] without some pairs, each of which cost at most one balanced set. *)
Definition cancels (values rest : list Q) := exists pairs, length values = (length rest + 2 * pairs)%nat /\
  forall k, packs (fun x => x) values (pairs + k) -> packs (fun x => x) rest k.

Lemma cancels_perm values other rest : Permutation other values -> cancels values rest -> cancels other rest.
Proof. intros P (pairs & L & H). exists pairs. split; [now rewrite P|eauto using packs_perm]. Qed.

Lemma merge_cancel_spec xs : forall ys kept, cancels (xs ++ ys ++ kept) (merge_cancel xs ys kept).
Proof.
  assert (finish : forall xs ys kept, cancels (xs ++ ys ++ kept) (rev_append xs (rev_append ys kept))).
  { intros. eapply cancels_perm; [|exists O; eauto]. now rewrite !rev_append_rev, <- !Permutation_rev. }
  induction xs as [|x xs IH]; [intros []; apply (finish [])|].
  induction ys as [|y ys IHy]; intros kept; [apply (finish (x :: xs) [])|]. cbn [merge_cancel].
  destruct (_ && _) eqn:E; [|destruct (Magnitude.leb x y)].
  - rewrite andb_true_iff, Qeq_bool_iff, is_positive_iff in E. destruct (IH ys kept) as (pairs & L & H).
    apply (cancels_perm (x :: y :: xs ++ ys ++ kept)); [simpl; now rewrite <- Permutation_middle|].
    exists (S pairs). split; [cbn [length]; lia|]. intros k K. apply H. revert K. apply packs_cancel; lra.
  - eapply cancels_perm, IH. rewrite !app_assoc. apply Permutation_middle.
  - eapply cancels_perm, IHy. apply Permutation_app_head, Permutation_middle.
Qed.

Theorem cancel_spec xs ys : cancels (xs ++ ys) (cancel xs ys).
Proof. eapply cancels_perm, merge_cancel_spec. now rewrite app_nil_r, <- !ByMagnitude.Permuted_sort. Qed.
