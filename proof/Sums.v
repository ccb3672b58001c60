(* Finite sums of rationals, and the addition that the checker computes them with. *)
From Coq Require Import Permutation.
From Semidet Require Export Lists.

(* The values of a block mostly share one denominator, its scale, and then need no reduction. *)
Definition add (a b : Q) : Q :=
  if (Qden a =? Qden b)%positive then Qmake (Qnum a + Qnum b) (Qden a)
  else if (Qnum a =? 0)%Z then b else if (Qnum b =? 0)%Z then a else Qred (a + b).

Lemma add_eq a b : add a b == a + b.
Proof.
  destruct a as [a p], b as [b q]. unfold add. cbn [Qnum Qden].
  destruct (Pos.eqb_spec p q); [|destruct (Z.eqb_spec a 0); [|destruct (Z.eqb_spec b 0); [|apply Qred_correct]]];
    subst; unfold Qeq, Qplus; cbn [Qnum Qden]; lia.
Qed.

Definition is_positive (q : Q) := (0 <? Qnum q)%Z.

Lemma is_positive_iff q : is_positive q = true <-> 0 < q.
Proof. unfold is_positive, Qlt. simpl. lia. Qed.

Section Sums.
  Context {A : Type}.
  Implicit Types (f g : A -> Q) (items : list A).

  Definition add_up f items := fold_left (fun total a => add total (f a)) items 0.

  Lemma sum_app f xs ys : sum f (xs ++ ys) == sum f xs + sum f ys.
  Proof. induction xs; simpl; lra. Qed.

  Lemma add_up_eq f items : add_up f items == sum f items.
  Proof.
    unfold add_up. induction items using rev_ind; [reflexivity|].
    rewrite fold_left_app, sum_app. simpl. rewrite add_eq. lra.
  Qed.

  Lemma sum_le f g items : (forall a, In a items -> f a <= g a) -> sum f items <= sum g items.
  Proof. induction items; simpl; intros H; [lra|]. apply Qplus_le_compat; auto. Qed.

  Lemma sum_ext f g items : (forall a, In a items -> f a == g a) -> sum f items == sum g items.
  Proof. intros H. apply Qle_antisym; apply sum_le; intros a Ha; rewrite (H a Ha); lra. Qed.

  Lemma sum_constant k items : sum (fun _ => k) items == k * inject_Z (size items).
  Proof.
    unfold size. induction items; cbn [length]; [simpl; ring|].
    rewrite Nat2Z.inj_succ, <- Z.add_1_r, inject_Z_plus. simpl. rewrite IHitems. ring.
  Qed.

  Lemma sum_zero f items : (forall a, In a items -> f a == 0) -> sum f items == 0.
  Proof. intros H. rewrite (sum_ext _ _ _ H), sum_constant. ring. Qed.

  Lemma sum_nonneg f items : (forall a, In a items -> 0 <= f a) -> 0 <= sum f items.
  Proof. intros H. apply sum_le in H. rewrite sum_constant in H. lra. Qed.

  Lemma sum_plus f g items : sum (fun a => f a + g a) items == sum f items + sum g items.
  Proof. induction items; simpl; lra. Qed.

  Lemma sum_scale k f items : sum (fun a => k * f a) items == k * sum f items.
  Proof. induction items; simpl; lra. Qed.

  Lemma sum_scale_right k f items : sum (fun a => f a * k) items == sum f items * k.
  Proof. induction items; simpl; lra. Qed.

  Lemma sum_perm f xs ys : Permutation xs ys -> sum f xs == sum f ys.
  Proof. induction 1; simpl; lra. Qed.

  Lemma sum_filter f test items : sum f (filter test items) == sum (fun a => if test a then f a else 0) items.
  Proof. induction items; simpl; [|destruct (test a); simpl]; lra. Qed.

  Lemma sum_single f a items :
    NoDup items -> In a items -> (forall b, In b items -> b <> a -> f b == 0) -> sum f items == f a.
  Proof.
    intros N H Z. apply in_split in H as (xs & ys & ->). apply NoDup_remove_2 in N.
    rewrite <- (sum_perm _ _ _ (Permutation_middle xs ys a)). simpl. rewrite sum_zero; [lra|].
    intros b Hb. apply Z; [|congruence]. rewrite in_app_iff in *. simpl. tauto.
  Qed.

  Lemma sum_part f part : NoDup part -> forall items,
    incl part items -> (forall a, In a items -> 0 <= f a) -> sum f part <= sum f items.
  Proof.
    induction 1 as [|a part Ha _ IH]; intros items I P; [now apply sum_nonneg|].
    destruct (in_split a items) as (xs & ys & ->); [apply I; now left|].
    rewrite <- (sum_perm _ _ _ (Permutation_middle xs ys a)). simpl. apply Qplus_le_r, IH.
    - intros b Hb. specialize (I b (or_intror Hb)). rewrite in_app_iff in *. simpl in I. intuition congruence.
    - intros b Hb. apply P. rewrite in_app_iff in *. simpl. tauto.
  Qed.
End Sums.

Lemma sum_map {A B} (f : B -> Q) (g : A -> B) items : sum f (map g items) = sum (fun a => f (g a)) items.
Proof. induction items; simpl; congruence. Qed.

Lemma sum_flat_map {A B} (f : B -> Q) (g : A -> list B) items :
  sum f (flat_map g items) == sum (fun a => sum f (g a)) items.
Proof. induction items; simpl; rewrite ?sum_app; lra. Qed.

Lemma sum_swap {A B} (f : A -> B -> Q) xs ys :
  sum (fun a => sum (f a) ys) xs == sum (fun b => sum (fun a => f a b) xs) ys.
Proof. induction xs; simpl; [now rewrite sum_zero|]. rewrite sum_plus. lra. Qed.

Lemma ones_nonneg held c : 0 <= ones held c.
Proof. unfold ones. destruct (held c); lra. Qed.
