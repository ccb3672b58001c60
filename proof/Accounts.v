(* Checks that the terms add up to the matrix, in time linear in the changes.
   Each cell has an account, which starts as its entry. A cell that enters is charged all the coefficients that are
   still to come, and one that leaves gets those back. So it pays for exactly the terms that hold it. *)
From Semidet Require Export Moves.

Definition charge (to_come : Q) (accounts : grid Q) (f : flip) :=
  credit accounts (snd f) (if fst f then - to_come else to_come).

Fixpoint settle to_come accounts (moves : list move) :=
  match moves with
  | [] => accounts
  | (q, fs) :: later => settle (add to_come (- q)) (fold_left (charge to_come) fs accounts) later
  end.

Definition is_zero (q : Q) := (Qnum q =? 0)%Z.
Definition adds_up (table : grid Q) total moves := every (every is_zero) (settle total table moves).

Section Shape.
  Variables m n : positive.

  Lemma charge_spec to_come final c fs : forall held accounts, flips m n held fs final ->
    get_cell 0 (fold_left (charge to_come) fs accounts) c + to_come * ones final c ==
    get_cell 0 accounts c + to_come * ones held c.
  Proof.
    induction fs as [|[enters d] fs IH]; cbn [flips fold_left]; intros held accounts H; [unfold ones; now rewrite H|].
    destruct H as (_ & H & F). rewrite (IH _ _ F), ones_flip by auto. unfold charge. rewrite get_credit.
    simpl. destruct (same c d), enters; ring.
  Qed.

  Lemma settle_spec c moves : forall held terms to_come accounts,
    traces m n held moves terms -> to_come == sum coefficient terms ->
    get_cell 0 (settle to_come accounts moves) c + sum (fun t => coefficient t * ones (holds t) c) terms ==
    get_cell 0 accounts c + to_come * ones held c.
  Proof.
    induction moves as [|[q fs] moves IH]; intros held [|t terms] to_come accounts T E; try easy; simpl in *.
    - rewrite E. ring.
    - destruct T as (<- & _ & F & T). rewrite <- (charge_spec _ _ _ _ _ _ F).
      specialize (IH _ _ (add to_come (- coefficient t)) (fold_left (charge to_come) fs accounts) T).
      rewrite add_eq in IH at 1 3. lapply IH; lra.
  Qed.

  Theorem adds_up_sound table total moves terms :
    traces m n (fun _ => false) moves terms -> total == sum coefficient terms -> adds_up table total moves = true ->
    forall c, get_cell 0 table c == sum (fun t => coefficient t * ones (holds t) c) terms.
  Proof.
    intros T E H c. apply (every_cell 0) with (c := c) in H; auto. apply (settle_spec c _ _ _ _ table T) in E.
    assert (get_cell 0 (settle total table moves) c == 0) by (unfold is_zero, Qeq in *; simpl; lia).
    change (ones (fun _ => false) c) with 0 in E. lra.
  Qed.
End Shape.
