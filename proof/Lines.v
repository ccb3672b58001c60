(* The lines of an m by n matrix, and tallies, which keep the sum of each line as the entries change. *)
From Semidet Require Export Trie.

Definition on_line l (c : cell) := match l with Row i => fst c =? i | Column j => snd c =? j end%positive.
Definition is_row l := match l with Row _ => true | Column _ => false end.

Definition tally : Type := trie Q * trie Q.
Definition empty_tally : tally := (Leaf, Leaf).
Definition tallied (t : tally) l := match l with Row i => get 0 (fst t) i | Column j => get 0 (snd t) j end.
Definition raise (t : tally) (c : cell) value : tally :=
  (alter 0 (add value) (fst t) (fst c), alter 0 (add value) (snd t) (snd c)).

Lemma tallied_raise t c value l : tallied (raise t c value) l == tallied t l + if on_line l c then value else 0.
Proof. destruct l; simpl; rewrite get_alter, Pos.eqb_sym; destruct (_ =? _)%positive; rewrite ?add_eq; lra. Qed.

Definition number_lines (name : positive -> line) k others :=
  snd (Pos.iter (fun '(i, done) => (Pos.succ i, name i :: done)) (1%positive, others) k).

Lemma in_number_lines name k others l :
  In l (number_lines name k others) <-> (exists i, (i <= k)%positive /\ l = name i) \/ In l others.
Proof.
  unfold number_lines. set (next := fun '(i, done) => _).
  enough (H : fst (Pos.iter next (1%positive, others) k) = Pos.succ k /\
    (In l (snd (Pos.iter next (1%positive, others) k)) <-> (exists i, (i <= k)%positive /\ l = name i) \/ In l others))
    by apply H.
  induction k using Pos.peano_ind.
  - simpl. split; auto. split; (intros [H|H]; [left|now right]).
    + exists 1%positive. split; [lia|auto].
    + destruct H as (i & H & ->). f_equal. lia.
  - rewrite Pos.iter_succ. destruct (Pos.iter _ _ _) as [i done]. simpl in *.
    destruct IHk as [-> ->]. split; auto. split.
    + intros [<-|[(i & H & ->)|H]]; auto; left; eexists; (split; [|reflexivity]); lia.
    + intros [(i & H & ->)|H]; auto. destruct (Pos.eq_dec i (Pos.succ k)) as [->|]; auto.
      right. left. exists i. split; [lia|auto].
Qed.

Section Shape.
  Variables m n : positive.

  Definition fits (c : cell) := ((fst c <=? m) && (snd c <=? n))%positive.
  Definition has_line l := match l with Row i => i <=? m | Column j => j <=? n end%positive.
  Definition all_lines := number_lines Row m (number_lines Column n []).

  Lemma fits_iff c : fits c = true <-> inside m n c.
  Proof. unfold fits, inside. now rewrite andb_true_iff, !Pos.leb_le. Qed.

  Lemma has_line_iff l : has_line l = true <-> is_line m n l.
  Proof. destruct l; apply Pos.leb_le. Qed.

  Lemma in_all_lines l : In l all_lines <-> is_line m n l.
  Proof.
    unfold all_lines. rewrite !in_number_lines. split.
    - intros [(i & H & ->)|[(j & H & ->)|[]]]; auto.
    - destruct l; simpl; eauto.
  Qed.

  Lemma nodup_cells l : NoDup (cells m n l).
  Proof. destruct l; (apply nodup_map; [congruence|apply nodup_one_to]). Qed.

  Lemma in_cells c l : inside m n c -> In c (cells m n l) <-> on_line l c = true.
  Proof.
    destruct c as [i j]. intros [Hi Hj]. destruct l; simpl in *; rewrite in_map_iff, Pos.eqb_eq;
      (split; [intros (k & E & _); congruence|intros <-; eexists; now rewrite in_one_to]).
  Qed.

  Lemma cells_inside c l : is_line m n l -> In c (cells m n l) -> inside m n c.
  Proof. destruct l; simpl; rewrite in_map_iff; intros H (k & <- & K); apply in_one_to in K; now split. Qed.

  Lemma line_sum_point c value l : inside m n c ->
    line_sum m n (fun d => if same d c then value else 0) l == if on_line l c then value else 0.
  Proof.
    intros H. apply (in_cells c l) in H. unfold line_sum. destruct (on_line l c).
    - rewrite (sum_single _ c); [now destruct (same_spec c c)|apply nodup_cells|now apply H|].
      intros d _ N. now destruct (same_spec d c).
    - apply sum_zero. intros d Hd. destruct (same_spec d c); [subst; now apply H in Hd|reflexivity].
  Qed.

  Definition tallies t (M : matrix) := forall l, tallied t l == line_sum m n M l.

  Lemma tallies_empty M : (forall c, M c == 0) -> tallies empty_tally M.
  Proof. intros H l. unfold line_sum. rewrite sum_zero; auto. now destruct l. Qed.

  Lemma tallies_ext t M N : tallies t M -> (forall c, M c == N c) -> tallies t N.
  Proof. intros H E l. rewrite (H l). apply sum_ext. auto. Qed.

  Lemma tallies_raise t M N c value : tallies t M -> inside m n c ->
    (forall d, N d == M d + if same d c then value else 0) -> tallies (raise t c value) N.
  Proof.
    intros H I E l. rewrite tallied_raise, (H l), <- line_sum_point by auto. unfold line_sum.
    rewrite <- sum_plus. apply sum_ext. intros d _. now rewrite E.
  Qed.

  Lemma line_sum_of_terms terms M l : decomposes m n terms M -> is_line m n l ->
    line_sum m n M l == sum (fun t => coefficient t * count m n t l) terms.
  Proof.
    intros [_ E] H. unfold count, line_sum.
    rewrite sum_ext by (intros c Hc; apply E; eapply cells_inside; eauto).
    rewrite sum_swap. apply sum_ext. intros t _. apply sum_scale.
  Qed.
End Shape.
