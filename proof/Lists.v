(* List functions that run in constant stack, each equal to its plain twin, and the tactics that all files use. *)
From Coq Require Export Bool Lia Lqa.
From Semidet Require Export Meaning.

Notation "'let?' x := e 'in' rest" := (match e with Some x => rest | None => None end)
  (at level 200, x pattern, e at level 200, rest at level 200, only parsing).

Ltac invert H := inversion H; subst; clear H.

(* Follows a computation that is known to have succeeded through each of its tests. *)
Ltac follow H :=
  repeat match type of H with
  | match ?x with _ => _ end = _ => first [is_var x; destruct x | destruct x eqn:?]; try discriminate H
  end.

Ltac split_tests := repeat match goal with H : _ && _ = true |- _ => apply andb_prop in H; destruct H end.

Definition reverse {A} (items : list A) := rev_append items [].
Definition map_all {A B} (f : A -> B) items := reverse (fold_left (fun done a => f a :: done) items []).
Definition keep {A} (f : A -> bool) items :=
  reverse (fold_left (fun done a => if f a then a :: done else done) items []).
Definition size_of {A} (items : list A) := fold_left (fun k _ => Z.succ k) items 0%Z.
Definition is_empty {A} (items : list A) := match items with [] => true | _ => false end.
Definition code (byte : ascii) := Z.of_N (N_of_ascii byte).

Lemma reverse_eq {A} (items : list A) : reverse items = rev items.
Proof. symmetry. apply rev_alt. Qed.

Lemma map_all_eq {A B} (f : A -> B) items : map_all f items = map f items.
Proof.
  unfold map_all. rewrite reverse_eq. induction items using rev_ind; auto.
  rewrite fold_left_app, map_app. simpl. congruence.
Qed.

Lemma keep_eq {A} (f : A -> bool) items : keep f items = filter f items.
Proof.
  unfold keep. rewrite reverse_eq. induction items using rev_ind; auto.
  rewrite fold_left_app, filter_app. simpl. destruct (f x); simpl; rewrite ?app_nil_r; congruence.
Qed.

Lemma size_of_eq {A} (items : list A) : size_of items = size items.
Proof.
  unfold size_of, size. induction items using rev_ind; auto.
  rewrite fold_left_app, app_length. simpl. lia.
Qed.

Lemma in_rev_append {A} (a : A) xs ys : In a (rev_append xs ys) <-> In a xs \/ In a ys.
Proof. now rewrite rev_append_rev, in_app_iff, <- in_rev. Qed.

Lemma in_one_to i n : In i (one_to n) <-> (i <= n)%positive.
Proof.
  unfold one_to. rewrite in_map_iff. split.
  - intros (k & <- & H). apply in_seq in H. lia.
  - exists (Pos.to_nat i). rewrite in_seq. lia.
Qed.

Lemma nodup_map {A B} (f : A -> B) items :
  (forall a b, In a items -> In b items -> f a = f b -> a = b) -> NoDup items -> NoDup (map f items).
Proof.
  intros Hf H. induction H; simpl in *; constructor; auto.
  rewrite in_map_iff. intros (y & E & Hy). apply Hf in E; subst; auto.
Qed.

Lemma nodup_one_to n : NoDup (one_to n).
Proof. apply nodup_map, seq_NoDup. intros a b. rewrite !in_seq. lia. Qed.

Lemma same_spec c d : reflect (c = d) (same c d).
Proof.
  destruct c as [i j], d as [k l]. unfold same. simpl.
  destruct (Pos.eqb_spec i k), (Pos.eqb_spec j l); constructor; congruence.
Qed.

(* The first candidate that passes the test. *)
Lemma find_first {A} (P : A -> Prop) test candidates a :
  (forall b, test b = true <-> P b) -> find test candidates = Some a -> first_that P candidates a.
Proof.
  intros HP. induction candidates as [|b rest IH]; simpl; [discriminate|].
  destruct (test b) eqn:E; intros H.
  - invert H. split; [now apply HP|]. exists [], rest. simpl. tauto.
  - destruct (IH H) as (Ha & before & after & -> & Hb). split; auto. exists (b :: before), after.
    split; auto. intros x [<-|Hx]; auto. rewrite <- HP. congruence.
Qed.
