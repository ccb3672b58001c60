(* The theorems of Cakir and Zimmermann, "On the Decomposition of Generalized Semiautomata", for rational matrices
   and from the definitions in Meaning.v. The checker does not depend on them. *)
From Semidet Require Import Lines.

Section States.
  Variable n : positive.

  Definition nonnegative (M : matrix) := forall c, inside n n c -> 0 <= M c.

  Definition identity : matrix := fun c => if (fst c =? snd c)%positive then 1 else 0.
  Definition product (A B : matrix) : matrix := fun c => sum (fun j => A (fst c, j) * B (j, snd c)) (one_to n).
  Definition on_word {X} (A : X -> matrix) (u : list X) := fold_right (fun x => product (A x)) identity u.

  (* A source gives each letter z a weight gamma z x for each symbol x. *)
  Fixpoint on_words {L X} (gamma : L -> X -> Q) v u :=
    match v, u with [], [] => 1 | z :: v, x :: u => gamma z x * on_words gamma v u | _, _ => 0 end.
  Fixpoint all_words {L} (letters : list L) length :=
    match length with O => [[]] | S k => flat_map (fun z => map (cons z) (all_words letters k)) letters end.

  Definition sequential_product {L X} (letters : list L) (gamma : L -> X -> Q) (B : L -> matrix) u : matrix :=
    fun c => sum (fun v => on_words gamma v u * on_word B v c) (all_words letters (length u)).

  (** A sequential product that gives each symbol's matrix gives each word's. *)
  Theorem product_on_every_word {L X} (symbols : list X) A (letters : list L) gamma B :
    (forall x c, In x symbols -> inside n n c -> A x c == sum (fun z => gamma z x * B z c) letters) ->
    forall u c, incl u symbols -> inside n n c -> on_word A u c == sequential_product letters gamma B u c.
  Proof.
    intros H. unfold sequential_product. induction u as [|x u IH]; intros [i k] U [I K]; simpl; [ring|].
    apply incl_cons_inv in U as [S U]. unfold product at 1. rewrite sum_flat_map. simpl.
    transitivity (sum (fun j => sum (fun z => sum (fun v =>
      gamma z x * on_words gamma v u * (B z (i, j) * on_word B v (j, k)))
      (all_words letters (length u))) letters) (one_to n)).
    - apply sum_ext. intros j J. apply in_one_to in J. rewrite H, IH, <- sum_scale_right by easy.
      apply sum_ext. intros z _. rewrite <- sum_scale. apply sum_ext. intros v _. ring.
    - rewrite sum_swap. apply sum_ext. intros z _. rewrite sum_map, sum_swap.
      apply sum_ext. intros v _. apply sum_scale.
  Qed.

  Definition without_zeros := filter (fun t => is_positive (coefficient t)).

  Lemma sum_without_zeros f terms : (forall t, In t terms -> 0 <= coefficient t) ->
    sum (fun t => coefficient t * f t) (without_zeros terms) == sum (fun t => coefficient t * f t) terms.
  Proof.
    intros H. unfold without_zeros. rewrite sum_filter. apply sum_ext. intros t T. apply H in T.
    destruct (is_positive _) eqn:P; [reflexivity|]. rewrite <- not_true_iff_false, is_positive_iff in P.
    setoid_replace (coefficient t) with 0 by lra. ring.
  Qed.

  Lemma without_zeros_decomposes terms M : (forall t, In t terms -> 0 <= coefficient t) ->
    (forall c, inside n n c -> M c == sum (fun t => coefficient t * ones (holds t) c) terms) ->
    decomposes n n (without_zeros terms) M.
  Proof.
    intros P E. split; [intros t T; now apply filter_In, proj2, is_positive_iff in T|].
    intros c I. rewrite (sum_without_zeros (fun t => ones (holds t) c)); auto.
  Qed.

  Lemma sum_at i (f : positive -> Q) :
    (i <= n)%positive -> sum (fun j => if (i =? j)%positive then f j else 0) (one_to n) == f i.
  Proof.
    intros I. rewrite (sum_single _ i); [now rewrite Pos.eqb_refl|apply nodup_one_to|now apply in_one_to|].
    intros j _ N. now destruct (Pos.eqb_spec i j); subst.
  Qed.

  Definition single_entries (M : matrix) :=
    flat_map (fun i =>
        map (fun j => {| coefficient := M (i, j); holds := fun c => same c (i, j) |}) (one_to n)) (one_to n).

  Lemma single_entries_spec M (terms := without_zeros (single_entries M)) :
    nonnegative M -> decomposes n n terms M /\ of_kind n n Semideterministic terms.
  Proof.
    intros N. assert (shape :
      forall t, In t (single_entries M) -> exists c, inside n n c /\ t = Build_term (M c) (fun d => same d c)).
    { intros t T. apply in_flat_map in T as (i & I & T). apply in_map_iff in T as (j & <- & J).
      rewrite in_one_to in *. now exists (i, j). }
    split; [apply without_zeros_decomposes|].
    - intros t T. apply shape in T as (c & I & ->). now apply N.
    - intros [i j] [I J]. unfold single_entries. rewrite sum_flat_map, <- (sum_at i (fun i => M (i, j))) by auto.
      apply sum_ext. intros k _. rewrite sum_map. unfold ones, same. simpl. destruct (i =? k)%positive; simpl.
      + rewrite <- (sum_at j (fun j => M (k, j))) by auto. apply sum_ext. intros l _. destruct (j =? l)%positive; ring.
      + rewrite sum_zero; intros; ring.
    - intros t [i|] T _; [|easy]. apply filter_In, proj1, shape in T as (c & I & ->).
      unfold in_rows, count, ones. cbn [holds]. rewrite line_sum_point by auto. destruct (on_line _ _); lra.
  Qed.

  (* All ways in which the given rows can each pick a column, independently and with the odds in M. *)
  Fixpoint independent_picks (M : matrix) (picking : list positive) :=
    match picking with
    | [] => [{| coefficient := 1; holds := fun _ => false |}]
    | i :: others =>
        flat_map (fun j => map (fun t =>
            {| coefficient := M (i, j) * coefficient t; holds := changed (holds t) (Select i (Some j)) |})
                             (independent_picks M others)) (one_to n)
    end.

  Lemma independent_picks_spec M picking (terms := independent_picks M picking) :
    nonnegative M -> of_class n n Stochastic M -> (forall i, In i picking -> i <= n)%positive ->
    sum coefficient terms == 1 /\
    (forall i j, In i picking -> (j <= n)%positive ->
       M (i, j) == sum (fun t => coefficient t * ones (holds t) (i, j)) terms) /\
    forall t, In t terms -> 0 <= coefficient t /\ forall i, In i picking -> count n n t (Row i) == 1.
  Proof.
    intros N S. subst terms. induction picking as [|i others IH]; intros P.
    { split; [reflexivity|]. split; [easy|]. now intros t [<-|[]]. }
    destruct IH as (total & entries & each); [auto using in_cons|]. specialize (P i (in_eq _ _)).
    specialize (S (Row i) P). unfold line_sum in S. simpl in S. rewrite sum_map in S.
    cbn [independent_picks]. split; [|split].
    - rewrite sum_flat_map, <- S. apply sum_ext. intros j _. rewrite sum_map. simpl. rewrite sum_scale, total. ring.
    - intros k j K J. rewrite sum_flat_map. unfold ones. destruct (Pos.eqb_spec k i) as [->|other].
      + rewrite <- (sum_at j (fun j => M (i, j))) by auto. apply sum_ext. intros l _. rewrite sum_map. simpl.
        rewrite Pos.eqb_refl, sum_scale_right, sum_scale, total. destruct (j =? l)%positive; ring.
      + destruct K as [|K]; [congruence|]. rewrite <- (Qmult_1_l (M (k, j))), <- S at 1. rewrite <- sum_scale_right.
        apply sum_ext. intros l _. rewrite (entries k j K J), sum_map, <- sum_scale. apply sum_ext. intros t _. simpl.
        apply Pos.eqb_neq in other as ->. unfold ones. ring.
    - intros t T. apply in_flat_map in T as (j & J & T). apply in_map_iff in T as (u & <- & U).
      apply in_one_to in J. apply each in U as [C U]. split; [now apply Qmult_le_0_compat; [apply N|]|].
      intros k K. unfold count, line_sum in *. simpl in *. rewrite sum_map.
      unfold ones. simpl. destruct (Pos.eqb_spec k i).
      + etransitivity; [|apply (sum_at j (fun _ => 1) J)]. apply sum_ext. intros l _. now rewrite Pos.eqb_sym.
      + destruct K as [|K]; [congruence|]. apply U in K. now rewrite sum_map in K.
  Qed.

  Lemma total_maps_spec M (terms := without_zeros (independent_picks M (one_to n))) :
    nonnegative M -> of_class n n Stochastic M ->
    decomposes n n terms M /\ of_kind n n Deterministic terms /\ sum coefficient terms == 1.
  Proof.
    intros N S. destruct (independent_picks_spec M (one_to n) N S) as (total & entries & each);
      [intros i; apply in_one_to|].
    setoid_rewrite in_one_to in entries. split; [|split].
    - apply without_zeros_decomposes; [apply each|]. intros [i j] [I J]. auto.
    - intros t [i|] T I; [|easy]. apply filter_In, proj1 in T. now apply each, in_one_to.
    - pose proof (sum_without_zeros (fun _ => 1) _ (fun t T => proj1 (each t T))) as E.
      cbv beta in E. rewrite !sum_scale_right in E. subst terms. lra.
  Qed.

  (** Every nonnegative matrix is a sum of partial maps. *)
  Theorem sum_of_partial_maps M :
    nonnegative M -> exists terms, decomposes n n terms M /\ of_kind n n Semideterministic terms.
  Proof. eauto using single_entries_spec. Qed.

  (** Every stochastic matrix is a convex sum of total maps. *)
  Theorem convex_sum_of_total_maps M : nonnegative M -> of_class n n Stochastic M ->
    exists terms, decomposes n n terms M /\ of_kind n n Deterministic terms /\ sum coefficient terms == 1.
  Proof. eauto using total_maps_spec. Qed.

  (* A letter is a term of one of the symbols 1 to k. Its weight is its coefficient there, and elsewhere 0. *)
  Definition letter : Type := positive * term.
  Definition source (z : letter) x := if (x =? fst z)%positive then coefficient (snd z) else 0.
  Definition letter_matrix (z : letter) := ones (holds (snd z)).

  Definition factors k (A : positive -> matrix) kind (letters : list letter) :=
    of_kind n n kind (map snd letters) /\ (forall z x, In z letters -> 0 <= source z x) /\
    forall u c, incl u (one_to k) -> inside n n c ->
      on_word A u c == sequential_product letters source letter_matrix u c.

  Definition letters_of k (terms : positive -> list term) : list letter :=
    flat_map (fun x => map (pair x) (terms x)) (one_to k).

  Lemma sum_over_letters k terms x f : In x (one_to k) ->
    sum (fun z => source z x * f (snd z)) (letters_of k terms) == sum (fun t => coefficient t * f t) (terms x).
  Proof.
    intros X. unfold letters_of, source. rewrite sum_flat_map, (sum_single _ x); auto using nodup_one_to.
    - rewrite sum_map. simpl. now rewrite Pos.eqb_refl.
    - intros y _ N. rewrite sum_map. apply sum_zero. intros t _. simpl. destruct (Pos.eqb_spec x y); [congruence|ring].
  Qed.

  (** Decompositions of the symbols' matrices, such as a valid certificate gives, factor the semiautomaton. *)
  Theorem decompositions_factor k A kind terms :
    (forall x, In x (one_to k) -> decomposes n n (terms x) (A x) /\ of_kind n n kind (terms x)) ->
    factors k A kind (letters_of k terms).
  Proof.
    intros H. assert (origin :
      forall z, In z (letters_of k terms) -> In (fst z) (one_to k) /\ In (snd z) (terms (fst z))).
    { intros z Z. apply in_flat_map in Z as (x & X & Z). now apply in_map_iff in Z as (t & <- & T). }
    split; [|split].
    - destruct kind; simpl; auto; [split; auto|..]; intros t l T; apply in_map_iff in T as (z & <- & Z);
        apply origin in Z as [X T]; apply H, proj2 in X; now apply X.
    - intros z x Z. apply origin in Z as [X T]. destruct (H _ X) as [[P _] _]. apply P in T.
      unfold source. destruct (_ =? _)%positive; lra.
    - apply product_on_every_word. intros x c X I. unfold letter_matrix.
      rewrite (sum_over_letters _ _ _ (fun t => ones (holds t) c) X). now apply H.
  Qed.

  (** Every generalized semiautomaton is the sequential product of a source and a semideterministic semiautomaton. *)
  Theorem generalized_semiautomata_factor k A :
    (forall x, In x (one_to k) -> nonnegative (A x)) -> exists letters, factors k A Semideterministic letters.
  Proof.
    intros H. eexists. apply (decompositions_factor k A _ (fun x => without_zeros (single_entries (A x)))).
    intros x X. now apply single_entries_spec, H.
  Qed.

  (** For a stochastic one, the maps are total and the source's weights add up to 1 for each symbol. *)
  Theorem stochastic_semiautomata_factor k A :
    (forall x, In x (one_to k) -> nonnegative (A x) /\ of_class n n Stochastic (A x)) ->
    exists letters, factors k A Deterministic letters /\
      forall x, In x (one_to k) -> sum (fun z => source z x) letters == 1.
  Proof.
    intros H. set (terms x := without_zeros (independent_picks (A x) (one_to n))). exists (letters_of k terms).
    split; [apply decompositions_factor|]; intros x X; destruct (H x X) as [N S];
      destruct (total_maps_spec _ N S) as (D & K & T); auto.
    pose proof (sum_over_letters k terms x (fun _ => 1) X) as E. cbv beta in E.
    rewrite !sum_scale_right in E. fold (terms x) in T. lra.
  Qed.
End States.
