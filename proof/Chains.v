(* The longest chain of balanced subsets of a few values. The subsets are found by joining the subset sums of two
   halves (Horowitz and Sahni). No more disjoint balanced sets exist than the chain is long. *)
From Semidet Require Export Packing Trie.

Local Notation total := (sum (fun x : Q => x)).

Definition mask := list bool.
Fixpoint chosen (s : mask) (values : list Q) :=
  match s, values with
  | take :: s, x :: values => if take then x :: chosen s values else chosen s values
  | _, _ => []
  end.
Fixpoint within (s t : mask) := match s, t with a :: s, b :: t => (negb a || b) && within s t | _, _ => true end.
Definition properly_within s t := within s t && negb (within t s).

Fixpoint subset_sums (values : list Q) : list (Q * mask) :=
  match values with
  | [] => [(0, [])]
  | x :: values =>
      let sums := subset_sums values in
      rev_append (map_all (fun '(y, s) => (add x y, true :: s)) sums) (map_all (fun '(y, s) => (y, false :: s)) sums)
  end.

Definition hash_modulus := 2147483647%Z.
Definition hash (x : Q) := let r := Qred x in Z.to_pos ((Qnum r * 1000003 + Zpos (Qden r)) mod hash_modulus).
Definition by_hash (sums : list (Q * mask)) := fold_left (fun t e => alter [] (cons e) t (hash (fst e))) sums Leaf.

(* The format's cap of 4096, and the empty set. *)
Definition most_subsets := 4097%Z.

Fixpoint join (second_half : trie (list (Q * mask))) (room : Z) found (first_half : list (Q * mask)) :=
  match first_half with
  | [] => Some found
  | (x, s) :: first_half =>
      let partners := keep (fun e => Qeq_bool (fst e) (- x)) (get [] second_half (hash (- x))) in
      let room := (room - size_of partners)%Z in
      if (room <? 0)%Z then None else join second_half room (map (fun e => s ++ snd e) partners ++ found) first_half
  end.

Definition balanced_subsets values :=
  let half := Nat.div2 (length values) in
  join (by_hash (subset_sums (skipn half values))) most_subsets [] (subset_sums (firstn half values)).

(* Each round keeps the sets that have a proper subset left, so round k keeps the ends of chains of k nonempty sets. *)
Fixpoint longest_chain (fuel : nat) (sets : list mask) : option nat :=
  match fuel, keep (fun t => existsb (fun s => properly_within s t) sets) sets with
  | O, _ => None
  | _, [] => Some O
  | S fuel, higher => option_map S (longest_chain fuel higher)
  end.

Definition most_balanced_sets values :=
  if (size_of values <=? 32)%Z
  then let? sets := balanced_subsets values in longest_chain (S (length values)) sets else None.

Lemma subset_sums_complete values : forall s, length s = length values ->
  exists x, In (x, s) (subset_sums values) /\ x == total (chosen s values).
Proof.
  induction values as [|x values IH]; intros [|take s] L; try easy; [exists 0; simpl; auto with qarith|].
  destruct (IH s) as (y & I & E); auto. exists (if take then add x y else y). cbn [subset_sums chosen].
  rewrite in_rev_append, !map_all_eq, !in_map_iff.
  destruct take; (split; [|simpl; rewrite ?add_eq; lra]); [left|right]; now exists (y, s).
Qed.

Lemma by_hash_complete sums e : In e sums -> In e (get [] (by_hash sums) (hash (fst e))).
Proof.
  unfold by_hash. induction sums as [|f sums IH] using rev_ind; [easy|].
  rewrite fold_left_app, in_app_iff. cbn [fold_left]. rewrite get_alter.
  intros [I|[->|[]]]; [destruct (_ =? _)%positive|rewrite Pos.eqb_refl]; auto using in_eq, in_cons.
Qed.

Lemma join_complete second first : forall room found sets, join (by_hash second) room found first = Some sets ->
  incl found sets /\ forall x s y t, In (x, s) first -> In (y, t) second -> x + y == 0 -> In (s ++ t) sets.
Proof.
  induction first as [|[x s] first IH]; cbn [join]; intros room found sets H; [now invert H|].
  destruct (_ <? _)%Z; [easy|]. apply IH in H as [I H]. apply incl_app_inv in I as [new I]. split; auto.
  intros x' s' y t [E|L] R Z; [invert E|eauto]. assert (E : y == - x') by lra.
  apply new, (in_map (fun e => s' ++ snd e) _ (y, t)). rewrite keep_eq, filter_In, Qeq_bool_iff. split; auto.
  unfold hash. rewrite <- (Qred_complete _ _ E). apply (by_hash_complete _ _ R).
Qed.

Lemma chosen_halves half : forall s values,
  chosen s values = chosen (firstn half s) (firstn half values) ++ chosen (skipn half s) (skipn half values).
Proof.
  induction half; auto. intros [|take s] [|x values]; simpl; auto; [now destruct (skipn half s)|].
  rewrite (IHhalf s). now destruct take.
Qed.

(* The sets include every balanced subset that can be split into k. *)
Definition covers values (sets : list mask) k := forall s, length s = length values ->
  total (chosen s values) == 0 -> packs (fun x => x) (chosen s values) k -> In s sets.

Lemma balanced_subsets_cover values sets : balanced_subsets values = Some sets -> covers values sets 0.
Proof.
  unfold balanced_subsets. generalize (Nat.div2 (length values)). intros half H s L Z _.
  rewrite (chosen_halves half), sum_app in Z. rewrite <- (firstn_skipn half s).
  destruct (subset_sums_complete (firstn half values) (firstn half s)) as (x & X & EX);
    [now rewrite !firstn_length, L|].
  destruct (subset_sums_complete (skipn half values) (skipn half s)) as (y & Y & EY); [now rewrite !skipn_length, L|].
  apply join_complete in H as [_ H]. apply (H _ _ _ _ X Y). lra.
Qed.

Lemma part_has_mask values :
  forall t extra part, length t = length values -> Permutation (chosen t values) (extra ++ part) ->
  exists s, length s = length values /\ within s t = true /\ Permutation (chosen s values) part /\
            (within t s = true -> extra = []).
Proof.
  induction values as [|x values IH]; intros [|take t] extra part L P; try easy.
  - apply Permutation_nil, app_eq_nil in P as [-> ->]. now exists [].
  - injection L as L. destruct take; simpl in P; [apply perm_cons_app in P as [(extra' & E & P)|(part' & E & P)]|];
      destruct (IH _ _ _ L P) as (s & L' & W & P' & N); [exists (false :: s)|exists (true :: s)|exists (false :: s)];
      simpl; rewrite L', P'; now repeat split.
Qed.

Lemma covers_next values sets k : covers values sets k ->
  covers values (keep (fun t => existsb (fun s => properly_within s t) sets) sets) (S k).
Proof.
  intros C t L Z H. rewrite keep_eq, filter_In, existsb_exists. split; [auto using packs_fewer|].
  destruct H as (set & rest & P & N & Z' & H). destruct (part_has_mask _ _ _ _ L P) as (s & L' & W & R & E).
  exists s. split.
  - apply C; [auto| |now apply (packs_perm _ rest)]. rewrite (sum_perm _ _ _ P), sum_app in Z.
    rewrite (sum_perm _ _ _ R). lra.
  - unfold properly_within. rewrite W. destruct (within t s); tauto.
Qed.

Lemma longest_chain_sound values fuel : forall sets k h,
  covers values sets k -> longest_chain fuel sets = Some h -> covers values [] (S (k + h)).
Proof.
  induction fuel; [easy|]. cbn [longest_chain]. intros sets k h C H. apply covers_next in C. destruct (keep _ _).
  - invert H. now rewrite Nat.add_0_r.
  - destruct (longest_chain _ _) eqn:E; invert H. rewrite Nat.add_succ_r. apply (IHfuel _ _ _ C E).
Qed.

Theorem most_balanced_sets_sound values h : most_balanced_sets values = Some h -> ~ packs (fun x => x) values (S h).
Proof.
  unfold most_balanced_sets. destruct (_ <=? _)%Z; [|easy].
  destruct (balanced_subsets values) as [sets|] eqn:B; [|easy].
  intros H K. apply balanced_subsets_cover in B. apply (longest_chain_sound _ _ _ _ _ B) in H.
  apply packs_union in K as (unused & union & P & Z & K).
  destruct (part_has_mask values (map (fun _ => true) values) unused union) as (s & L & _ & R & _).
  - apply map_length.
  - rewrite <- P. clear. induction values; simpl; auto.
  - apply (H s L); [now rewrite (sum_perm _ _ _ R)|now apply (packs_perm _ union)].
Qed.
