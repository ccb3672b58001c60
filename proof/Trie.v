(* Total maps from the positive integers, as binary tries in which most keys have a default value. *)
From Semidet Require Export Sums.

Inductive trie (A : Type) := Leaf | Node (even : trie A) (here : A) (odd : trie A).
Arguments Leaf {A}.
Arguments Node {A}.

Fixpoint get {A} (default : A) t key :=
  match t with
  | Leaf => default
  | Node even here odd => match key with xH => here | xO k => get default even k | xI k => get default odd k end
  end.

Fixpoint alter {A} (default : A) (f : A -> A) t key :=
  match t with
  | Leaf =>
      match key with
      | xH => Node Leaf (f default) Leaf
      | xO k => Node (alter default f Leaf k) default Leaf
      | xI k => Node Leaf default (alter default f Leaf k)
      end
  | Node even here odd =>
      match key with
      | xH => Node even (f here) odd
      | xO k => Node (alter default f even k) here odd
      | xI k => Node even here (alter default f odd k)
      end
  end.

Fixpoint every {A} (test : A -> bool) t :=
  match t with Leaf => true | Node even here odd => test here && every test even && every test odd end.

Lemma get_alter {A} (default : A) f key : forall t other,
  get default (alter default f t key) other =
  if (other =? key)%positive then f (get default t other) else get default t other.
Proof. induction key; intros [|] [| |]; simpl; rewrite ?IHkey; reflexivity. Qed.

Lemma every_get {A} (default : A) test t :
  test default = true -> every test t = true -> forall key, test (get default t key) = true.
Proof. intros D. induction t; simpl; intros H [| |]; split_tests; auto. Qed.

(* A map from cells. *)
Definition grid A := trie (trie A).
Definition get_cell {A} (default : A) (g : grid A) (c : cell) := get default (get Leaf g (fst c)) (snd c).
Definition alter_cell {A} (default : A) f (g : grid A) (c : cell) : grid A :=
  alter Leaf (fun row => alter default f row (snd c)) g (fst c).

Lemma get_alter_cell {A} (default : A) f g c d :
  get_cell default (alter_cell default f g c) d = if same d c then f (get_cell default g d) else get_cell default g d.
Proof. unfold get_cell, alter_cell, same. rewrite get_alter. destruct (fst d =? fst c)%positive; auto. apply get_alter. Qed.

Lemma every_cell {A} (default : A) test g :
  test default = true -> every (every test) g = true -> forall c, test (get_cell default g c) = true.
Proof. intros D H c. apply every_get; auto. now apply every_get. Qed.
