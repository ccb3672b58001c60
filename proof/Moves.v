(* Turns the steps of either format into moves, which say of each cell that enters or leaves that it does. *)
From Semidet Require Export Entries.

(* In one row, a column may leave and a column may enter. *)
Record swap := { row : positive; leaving : option positive; entering : option positive }.
Definition move : Set := Q * list swap.

Definition at_column i (column : option positive) : matrix :=
  fun c => match column with Some j => if same c (i, j) then 1 else 0 | None => 0 end.
Definition effect s : matrix := fun c => at_column (row s) (entering s) c - at_column (row s) (leaving s) c.

Section Shape.
  Variables m n : positive.

  Definition column_inside i (column : option positive) := forall j, column = Some j -> inside m n (i, j).
  Definition swap_inside s := column_inside (row s) (leaving s) /\ column_inside (row s) (entering s).

  Definition leads (held : cell -> bool) (swaps : list swap) (final : cell -> bool) :=
    Forall swap_inside swaps /\ forall c, ones final c == ones held c + sum (fun s => effect s c) swaps.

  (* The moves lead from what is held to each of the terms in turn. *)
  Fixpoint traces held (moves : list move) terms : Prop :=
    match moves, terms with
    | [], [] => True
    | (q, swaps) :: moves, t :: terms =>
        coefficient t = q /\ 0 < q /\ leads held swaps (holds t) /\ traces (holds t) moves terms
    | _, _ => False
    end.

  Section Translation.
    Context {state : Type} (translate : state -> change -> option (state * swap)).

    Fixpoint swaps_of st done changes :=
      match changes with
      | [] => Some (st, done)
      | change :: later => let? (st, s) := translate st change in swaps_of st (s :: done) later
      end.

    Fixpoint moves_of (unit : Q) st done steps : option (list move) :=
      match steps with
      | [] => Some (reverse done)
      | step :: later =>
          let coefficient := amount step * unit in
          if is_positive coefficient then
            let? (st, swaps) := swaps_of st [] (changes step) in moves_of unit st ((coefficient, swaps) :: done) later
          else None
      end.

    Variable describes : state -> (cell -> bool) -> Prop.
    Definition faithful := forall st held change next s, describes st held -> translate st change = Some (next, s) ->
      describes next (changed held change) /\ swap_inside s /\
      forall c, ones (changed held change) c == ones held c + effect s c.
    Hypothesis F : faithful.

    Lemma swaps_of_spec first changes : forall st held done next swaps,
      describes st held -> leads first done held -> swaps_of st done changes = Some (next, swaps) ->
      describes next (fold_left changed changes held) /\ leads first swaps (fold_left changed changes held).
    Proof.
      induction changes as [|change later IH]; simpl; intros st held done next swaps D L H; [now invert H|].
      destruct (translate st change) as [[st' s]|] eqn:T; [|easy].
      destruct (F _ _ _ _ _ D T) as (D' & I & E), L as [J L].
      revert H. apply IH; auto. split; auto. intros c. rewrite E, L. simpl. ring.
    Qed.

    Lemma moves_of_spec scale steps : forall st held done moves,
      describes st held -> moves_of (/ inject_Z (Zpos scale)) st done steps = Some moves ->
      exists new, moves = rev done ++ new /\ traces held new (terms_after scale held steps).
    Proof.
      induction steps as [|step later IH]; cbn [moves_of terms_after]; intros st held done moves D H.
      - invert H. exists []. now rewrite reverse_eq, app_nil_r.
      - destruct (is_positive _) eqn:P; [apply is_positive_iff in P|easy].
        destruct (swaps_of _ _ _) as [[next swaps]|] eqn:E; [|easy].
        apply (swaps_of_spec held _ _ held) in E as [N E]; [|auto|split; [auto|simpl; intros; ring]].
        destruct (IH _ _ _ _ N H) as (new & -> & T). eexists (_ :: new). cbn [rev]. rewrite <- app_assoc. now split.
    Qed.
  End Translation.

  (* Format 1 keeps what each row selects. *)
  Definition select (selected : trie (option positive)) change :=
    match change with
    | Select i target =>
        if fits m n (i, match target with Some j => j | None => 1%positive end) then
          Some (alter None (fun _ => target) selected i,
                {| row := i; leaving := get None selected i; entering := target |})
        else None
    | Put _ _ => None
    end.

  Definition selects selected (held : cell -> bool) :=
    (forall i j, held (i, j) = match get None selected i with Some k => (j =? k)%positive | None => false end) /\
    (forall i, column_inside i (get None selected i)).

  Lemma select_faithful : faithful select selects.
  Proof.
    intros selected held [i target|] next s [D I] H; [|easy]. unfold select in H.
    destruct (fits _ _ _) eqn:T; invert H. apply fits_iff in T. assert (J : column_inside i target) by now intros j ->.
    split; [split|split; [split; simpl; auto|]].
    - intros k j. rewrite get_alter. destruct target; simpl; destruct (k =? i)%positive; auto.
    - intros k. rewrite get_alter. destruct (Pos.eqb_spec k i); subst; auto.
    - intros [k j]. unfold effect, at_column, ones, same. simpl. destruct (Pos.eqb_spec k i) as [->|]; [rewrite D|];
        destruct target, (get None selected i); simpl; rewrite ?Pos.eqb_refl; ring.
  Qed.

  (* Format 2 keeps the set of cells. *)
  Definition put (set : grid bool) change :=
    match change with
    | Put enters c =>
        if fits m n c && Bool.eqb (get_cell false set c) (negb enters) then
          Some (alter_cell false (fun _ => enters) set c,
                if enters then Build_swap (fst c) None (Some (snd c)) else Build_swap (fst c) (Some (snd c)) None)
        else None
    | Select _ _ => None
    end.

  Lemma put_faithful : faithful put (fun set held => forall c, held c = get_cell false set c).
  Proof.
    intros set held [|enters [i j]] next s D H; [easy|]. unfold put in H. destruct (_ && _) eqn:T; invert H.
    apply andb_prop in T as [I T]. apply fits_iff in I. apply eqb_prop in T. split; [|split].
    - intros c. simpl. now rewrite get_alter_cell, D.
    - destruct enters; split; now intros k [= <-].
    - intros c. unfold effect, at_column, ones. destruct enters; simpl; destruct (same_spec c (i, j)) as [->|];
        rewrite ?D, ?T; simpl; ring.
  Qed.

  Definition block_moves format b :=
    let unit := / inject_Z (Zpos (scale b)) in
    match format with
    | Format1 _ _ => moves_of select unit Leaf [] (steps b)
    | Format2 _ _ _ _ => moves_of put unit Leaf [] (steps b)
    end.

  Lemma block_moves_spec format b moves :
    block_moves format b = Some moves -> traces (fun _ => false) moves (terms_of b).
  Proof.
    destruct format; intros H.
    - eapply (moves_of_spec _ _ select_faithful) in H as (new & -> & T); [exact T|easy].
    - eapply (moves_of_spec _ _ put_faithful) in H as (new & -> & T); [exact T|easy].
  Qed.

  Lemma traces_coefficients moves : forall held terms, traces held moves terms ->
    sum coefficient terms == sum fst moves /\ size terms = size moves /\ forall t, In t terms -> 0 < coefficient t.
  Proof.
    unfold size. induction moves as [|[q swaps] moves IH]; intros held [|t terms]; try easy.
    intros (<- & P & _ & T). apply IH in T as (S & L & Q). cbn [length]. split; [simpl; lra|]. split; [lia|].
    intros u [<-|U]; auto.
  Qed.
End Shape.
