(* Total maps from the positive integers, as binary tries in which most keys have a default value.
   A subtree with one key is a [Tip], so a few large keys take little room. *)
From Semidet Require Export Sums.

Inductive trie (A : Type) := Leaf | Tip (key : positive) (value : A) | Node (even : trie A) (here : A) (odd : trie A).
Arguments Leaf {A}.
Arguments Tip {A}.
Arguments Node {A}.

(* This is extracted as one test, where a [match] on the key would allocate three closures. *)
Definition is_odd key := match key with xO _ => false | _ => true end.

Fixpoint get {A} (default : A) t key :=
  match t with
  | Leaf => default
  | Tip k value => if (key =? k)%positive then value else default
  | Node even here odd =>
      if (1 =? key)%positive then here
      else if is_odd key then get default odd (Pos.div2 key) else get default even (Pos.div2 key)
  end.

(* The trie of two different keys. *)
Fixpoint fork {A} (default : A) j v k w :=
  match j, k with
  | xO j, xO k => Node (fork default j v k w) default Leaf
  | xI j, xI k => Node Leaf default (fork default j v k w)
  | xO j, xI k => Node (Tip j v) default (Tip k w)
  | xI j, xO k => Node (Tip k w) default (Tip j v)
  | xO j, xH => Node (Tip j v) w Leaf
  | xI j, xH => Node Leaf w (Tip j v)
  | xH, xO k => Node (Tip k w) v Leaf
  | xH, xI k => Node Leaf v (Tip k w)
  | xH, xH => Tip j v
  end.

Fixpoint alter {A} (default : A) (f : A -> A) t key :=
  match t with
  | Leaf => Tip key (f default)
  | Tip k value => if (key =? k)%positive then Tip k (f value) else fork default key (f default) k value
  | Node even here odd =>
      if (1 =? key)%positive then Node even (f here) odd
      else if is_odd key then Node even here (alter default f odd (Pos.div2 key))
      else Node (alter default f even (Pos.div2 key)) here odd
  end.

Fixpoint every {A} (test : A -> bool) t :=
  match t with
  | Leaf => true
  | Tip _ value => test value
  | Node even here odd => test here && every test even && every test odd
  end.

Lemma get_fork {A} (default : A) v w j : forall k key,
  get default (fork default j v k w) key =
  if (key =? j)%positive then v else if (key =? k)%positive then w else default.
Proof. induction j; intros [k|k|] [key|key|]; simpl; auto. Qed.

Lemma get_alter {A} (default : A) f t : forall key other,
  get default (alter default f t key) other =
  if (other =? key)%positive then f (get default t other) else get default t other.
Proof.
  induction t as [|k value|]; intros key other; [reflexivity| |destruct key, other; simpl; auto].
  simpl. destruct (Pos.eqb_spec key k); rewrite ?get_fork; simpl;
    destruct (Pos.eqb_spec other key), (Pos.eqb_spec other k); congruence.
Qed.

Lemma every_get {A} (default : A) test t :
  test default = true -> every test t = true -> forall key, test (get default t key) = true.
Proof.
  intros D. induction t as [|k value|]; cbn [every]; intros H key; auto.
  - simpl. now destruct (key =? k)%positive.
  - split_tests. destruct key; simpl; auto.
Qed.

(* A map from cells. *)
Definition grid A := trie (trie A).
Definition get_cell {A} (default : A) (g : grid A) (c : cell) := get default (get Leaf g (fst c)) (snd c).
Definition alter_cell {A} (default : A) f (g : grid A) (c : cell) : grid A :=
  alter Leaf (fun row => alter default f row (snd c)) g (fst c).

Lemma get_alter_cell {A} (default : A) f g c d :
  get_cell default (alter_cell default f g c) d = if same d c then f (get_cell default g d) else get_cell default g d.
Proof.
  unfold get_cell, alter_cell, same. rewrite get_alter. destruct (fst d =? fst c)%positive; auto. apply get_alter.
Qed.

Lemma every_cell {A} (default : A) test g :
  test default = true -> every (every test) g = true -> forall c, test (get_cell default g c) = true.
Proof. intros D H c. apply every_get; auto. now apply every_get. Qed.
