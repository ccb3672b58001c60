(* Disjoint balanced sets, the combinatorial core of the two-line bound.
   The entries of the second line count as negative, so a set is balanced when its values add up to 0. *)
From Coq Require Export Permutation.
From Semidet Require Export Sums.

(* The items hold k disjoint balanced sets, none of them empty. *)
Fixpoint packs {A} (f : A -> Q) (items : list A) (k : nat) : Prop :=
  match k with
  | O => True
  | S k => exists set rest, Permutation items (set ++ rest) /\ set <> [] /\ sum f set == 0 /\ packs f rest k
  end.

Section Packs.
  Context {A : Type}.
  Implicit Types (f : A -> Q) (items : list A).

  Lemma packs_perm f xs ys k : Permutation xs ys -> packs f xs k -> packs f ys k.
  Proof. destruct k; auto. intros P (set & rest & H). exists set, rest. now rewrite <- P. Qed.

  Lemma packs_more f extra k : forall items, packs f items k -> packs f (items ++ extra) k.
  Proof.
    induction k; auto. intros items (set & rest & P & N & Z & H). exists set, (rest ++ extra).
    rewrite P, app_assoc. auto.
  Qed.

  Lemma packs_within f extra part items k : Permutation items (extra ++ part) -> packs f part k -> packs f items k.
  Proof.
    intros P H. apply (packs_more _ extra) in H. revert H. apply packs_perm. now rewrite P, Permutation_app_comm.
  Qed.

  Lemma packs_fewer f items k : packs f items (S k) -> packs f items k.
  Proof. intros (set & rest & P & _ & _ & H). eapply packs_within; eauto. Qed.

  Lemma packs_ext f g k : forall items, (forall a, In a items -> f a == g a) -> packs f items k -> packs g items k.
  Proof.
    induction k; auto. intros items E (set & rest & P & N & Z & H). exists set, rest.
    setoid_rewrite P in E. rewrite <- (sum_ext f g) by auto using in_or_app. auto 8 using in_or_app.
  Qed.

  Lemma packs_singletons f items : (forall a, f a == 0) -> packs f items (length items).
  Proof. intros Z. induction items; simpl; auto. exists [a], items. simpl. now rewrite Z. Qed.

  Lemma perm_cons_app (a : A) items xs ys : Permutation (a :: items) (xs ++ ys) ->
    (exists xs', Permutation xs (a :: xs') /\ Permutation items (xs' ++ ys)) \/
    (exists ys', Permutation ys (a :: ys') /\ Permutation items (xs ++ ys')).
  Proof.
    intros P. pose proof (Permutation_in a P (in_eq _ _)) as I.
    apply in_app_or in I as [I|I]; apply in_split in I as (front & back & ->); [left|right];
      exists (front ++ back); rewrite <- Permutation_middle in
      *; split; auto; apply (Permutation_cons_inv (a := a)); auto.
    now rewrite Permutation_middle.
  Qed.

  (* An item is in none of the sets, or its set can be taken first. *)
  Lemma packs_pull f a k : forall items, packs f (a :: items) k ->
    packs f items k \/
    exists j set rest, k = S j /\ Permutation items (set ++ rest) /\ f a + sum f set == 0 /\ packs f rest j.
  Proof.
    induction k; auto. intros items (set & rest & P & N & Z & H).
    apply perm_cons_app in P as [(set' & S & P)|(rest' & R & P)].
    - right. exists k, set', rest. now rewrite (sum_perm _ _ _ S) in Z.
    - apply (packs_perm _ _ _ _ R), IHk in H as [H|(j & own & others & -> & R' & Z' & H)].
      + left. exists set, rest'. auto.
      + right. exists (S j), own, (set ++ others). repeat split; auto; [|exists set, others; auto].
        rewrite P, R'. apply Permutation_app_swap_app.
  Qed.

  Lemma packs_drop f a items k : packs f (a :: items) (S k) -> packs f items k.
  Proof.
    intros H. apply packs_pull in H as [H|(j & set & rest & E & P & _ & H)]; [now apply packs_fewer|].
    invert E. eapply packs_within; eauto.
  Qed.

  (* Two items cost only one set, or their two sets can be joined. *)
  Lemma packs_pair f a b items k : packs f (a :: b :: items) (S k) ->
    packs f items k \/
    exists j own other rest, k = S j /\ Permutation items ((own ++ other) ++ rest) /\
      f a + sum f own == 0 /\ f b + sum f other == 0 /\ packs f rest j.
  Proof.
    intros H. apply packs_pull in H as [H|(j & own & rest & E & P & Z & H)]; [left; eapply packs_drop; eauto|].
    invert E.
    apply perm_cons_app in P as [(own' & _ & P)|(rest' & R & P)]; [left; eapply packs_within; eauto|].
    apply (packs_perm _ _ _ _ R), packs_pull in H as [H|(i & other & others & -> & R' & Z' & H)];
      [left; eapply packs_within; eauto|].
    right. exists i, own, other, others. rewrite P, R', app_assoc. auto.
  Qed.

  Lemma packs_cancel f a b items k : ~ f a == 0 -> f a + f b == 0 -> packs f (a :: b :: items) (S k) -> packs f items k.
  Proof.
    intros N E H. apply packs_pair in H as [H|(j & own & other & rest & -> & P & Za & Zb & H)]; auto.
    exists (own ++ other), rest. rewrite sum_app. repeat split; auto; [|lra]. destruct own; [simpl in Za; lra|easy].
  Qed.

  (* A term changes the values of at most two items, by opposite amounts, and so costs at most one set. *)
  Lemma packs_change_one f g a items k :
    (forall x, In x items -> f x == g x) -> packs f (a :: items) (S k) -> packs g (a :: items) k.
  Proof. intros E H. apply (packs_within _ [a] items); auto. eapply packs_ext, packs_drop; eauto. Qed.

  Lemma packs_change_two f g a b items k : (forall x, In x items -> f x == g x) -> g a + g b == f a + f b ->
    packs f (a :: b :: items) (S k) -> packs g (a :: b :: items) k.
  Proof.
    intros E D H. apply packs_pair in H as [H|(j & own & other & rest & -> & P & Za & Zb & H)].
    - apply (packs_within _ [a; b] items); eauto using packs_ext.
    - setoid_rewrite P in E. exists (a :: b :: own ++ other), rest. split; [now rewrite P|]. split; [easy|]. split.
      + simpl. rewrite <- (sum_ext f g), sum_app by auto using in_or_app. lra.
      + apply (packs_ext f); auto using in_or_app.
  Qed.

  Lemma packs_values f k : forall items, packs f items k -> packs (fun x => x) (map f items) k.
  Proof.
    induction k; auto. intros items (set & rest & P & N & Z & H). exists (map f set), (map f rest).
    rewrite <- map_app, sum_map, P. repeat split; auto. now destruct set.
  Qed.

  (* The union of the sets is balanced too. *)
  Lemma packs_union f k : forall items, packs f items k ->
    exists unused union, Permutation items (unused ++ union) /\ sum f union == 0 /\ packs f union k.
  Proof.
    induction k; intros items; [exists items, []; now rewrite app_nil_r|].
    intros (set & rest & P & N & Z & H). apply IHk in H as (unused & union & R & U & H).
    exists unused, (set ++ union). rewrite P, R, sum_app. split; [apply Permutation_app_swap_app|]. split; [lra|].
    exists set, union. auto.
  Qed.
End Packs.
