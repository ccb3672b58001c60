(* Checks that the terms add up to the matrix, in time linear in the changes.
   Each cell has an account, which starts as its entry. A cell that enters is charged all the coefficients that are
   still to come, and one that leaves gets those back. So it pays for exactly the terms that hold it.
   The amounts are first collected by row and then added up one row at a time, which keeps the accounts in the cache. *)
From Semidet Require Export Moves.

Inductive ledger := Blank | Posting (column : positive) (amount : Q) (earlier : ledger).

Definition post amount column earlier := match column with Some j => Posting j amount earlier | None => earlier end.

Definition opening (es : entries) :=
  fold_left (fun ledgers (e : cell * Q) => alter Blank (Posting (snd (fst e)) (snd e)) ledgers (fst (fst e))) es Leaf.

Definition charge refund fee (ledgers : trie ledger) s :=
  alter Blank (fun l => post fee (entering s) (post refund (leaving s) l)) ledgers (row s).

Fixpoint charge_all to_come ledgers (moves : list move) :=
  match moves with
  | [] => ledgers
  | (q, swaps) :: later => charge_all (add to_come (- q)) (fold_left (charge to_come (- to_come)) swaps ledgers) later
  end.

Fixpoint settle (accounts : trie Q) l :=
  match l with Blank => accounts | Posting j amount earlier => settle (alter 0 (add amount) accounts j) earlier end.

Definition is_zero (q : Q) := (Qnum q =? 0)%Z.
Definition adds_up es total moves :=
  every (fun l => every is_zero (settle Leaf l)) (charge_all total (opening es) moves).

Fixpoint posted l k :=
  match l with
  | Blank => 0
  | Posting j amount earlier => (if (k =? j)%positive then amount else 0) + posted earlier k
  end.
Definition account ledgers : matrix := fun c => posted (get Blank ledgers (fst c)) (snd c).

Lemma get_settle k l : forall accounts, get 0 (settle accounts l) k == get 0 accounts k + posted l k.
Proof.
  induction l as [|j amount l IH]; intros accounts; simpl; [ring|].
  rewrite IH, get_alter. destruct (k =? j)%positive; rewrite ?add_eq; ring.
Qed.

Lemma account_opening es c : account (opening es) c == value es c.
Proof.
  unfold opening, account, value. induction es as [|[[i j] v] es IH] using rev_ind; [reflexivity|].
  rewrite fold_left_app, sum_app, <- IH. unfold same. simpl. rewrite get_alter.
  destruct (fst c =? _)%positive; simpl; ring.
Qed.

Lemma account_charge to_come ledgers s c :
  account (charge to_come (- to_come) ledgers s) c == account ledgers c - to_come * effect s c.
Proof.
  destruct s as [i j k]. unfold account, charge, effect, at_column, same. simpl. rewrite get_alter.
  destruct (fst c =? i)%positive, j, k; simpl; repeat destruct (_ =? _)%positive; ring.
Qed.

Section Shape.
  Variables m n : positive.

  Lemma charge_spec to_come final c swaps held ledgers : leads m n held swaps final ->
    account (fold_left (charge to_come (- to_come)) swaps ledgers) c + to_come * ones final c ==
    account ledgers c + to_come * ones held c.
  Proof.
    intros [_ ->]. revert ledgers. induction swaps as [|s swaps IH]; intros ledgers; simpl; [ring|].
    specialize (IH (charge to_come (- to_come) ledgers s)). rewrite account_charge in IH. lra.
  Qed.

  Lemma charge_all_spec c moves : forall held terms to_come ledgers,
    traces m n held moves terms -> to_come == sum coefficient terms ->
    account (charge_all to_come ledgers moves) c + sum (fun t => coefficient t * ones (holds t) c) terms ==
    account ledgers c + to_come * ones held c.
  Proof.
    induction moves as [|[q swaps] moves IH]; intros held [|t terms] to_come ledgers T E; try easy; simpl in *.
    - rewrite E. ring.
    - destruct T as (<- & _ & L & T). rewrite <- (charge_spec _ _ _ _ _ _ L).
      specialize (IH _ _ (add to_come (- coefficient t)) (fold_left (charge to_come (- to_come)) swaps ledgers) T).
      rewrite add_eq in IH at 1 3. lapply IH; lra.
  Qed.

  Theorem adds_up_sound es total moves terms :
    traces m n (fun _ => false) moves terms -> total == sum coefficient terms -> adds_up es total moves = true ->
    forall c, value es c == sum (fun t => coefficient t * ones (holds t) c) terms.
  Proof.
    intros T E H c. apply (every_get Blank) with (key := fst c), (every_get 0) with (key := snd c) in H; auto.
    apply (charge_all_spec c _ _ _ _ (opening es) T) in E. rewrite account_opening in E.
    assert (Z : get 0 (settle Leaf (get Blank (charge_all total (opening es) moves) (fst c))) (snd c) == 0)
      by (unfold is_zero, Qeq in *; simpl; lia).
    rewrite get_settle in Z. change (ones (fun _ => false) c) with 0 in E. unfold account in E. simpl in Z. lra.
  Qed.
End Shape.
