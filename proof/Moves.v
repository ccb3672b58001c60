(* Turns the steps of either format into moves, which say of each cell that enters or leaves that it does. *)
From Semidet Require Export Entries.

Definition flip : Set := bool * cell. (* [true] where the cell enters. *)
Definition move : Set := Q * list flip.

Section Shape.
  Variables m n : positive.

  Fixpoint flips (held : cell -> bool) (fs : list flip) (final : cell -> bool) : Prop :=
    match fs with
    | [] => forall c, held c = final c
    | (enters, c) :: later => inside m n c /\ held c = negb enters /\ flips (changed held (Put enters c)) later final
    end.

  (* The moves lead from what is held to each of the terms in turn. *)
  Fixpoint traces held (moves : list move) terms : Prop :=
    match moves, terms with
    | [], [] => True
    | (q, fs) :: moves, t :: terms => coefficient t = q /\ 0 < q /\ flips held fs (holds t) /\ traces (holds t) moves terms
    | _, _ => False
    end.

  Lemma flips_ext fs : forall held other final,
    (forall c, other c = held c) -> flips held fs final -> flips other fs final.
  Proof.
    induction fs as [|[enters c] fs IH]; simpl; intros held other final E H; [congruence|].
    destruct H as (I & H & F). rewrite E. do 2 (split; auto). revert F. apply IH. intros d. simpl. now rewrite E.
  Qed.

  Lemma flips_app fs gs middle final : forall held,
    flips held fs middle -> flips middle gs final -> flips held (fs ++ gs) final.
  Proof. induction fs as [|[enters c] fs IH]; simpl; intros held F G; [eapply flips_ext; eauto|intuition]. Qed.

  Section Translation.
    Context {state : Type} (translate : state -> change -> option (state * list flip)).

    Fixpoint flips_of s done changes :=
      match changes with
      | [] => Some (s, reverse done)
      | change :: later => let? (s, fs) := translate s change in flips_of s (rev_append fs done) later
      end.

    Fixpoint moves_of (scale : positive) s done steps : option (list move) :=
      match steps with
      | [] => Some (reverse done)
      | step :: later =>
          let coefficient := amount step / inject_Z (Zpos scale) in
          if is_positive coefficient then
            let? (s, fs) := flips_of s [] (changes step) in moves_of scale s ((coefficient, fs) :: done) later
          else None
      end.

    Variable describes : state -> (cell -> bool) -> Prop.
    Definition faithful := forall s held change next fs, describes s held -> translate s change = Some (next, fs) ->
      describes next (changed held change) /\ flips held fs (changed held change).
    Hypothesis F : faithful.

    Lemma flips_of_spec first changes : forall s held done next fs,
      describes s held -> flips first (rev done) held -> flips_of s done changes = Some (next, fs) ->
      describes next (fold_left changed changes held) /\ flips first fs (fold_left changed changes held).
    Proof.
      induction changes as [|change later IH]; simpl; intros s held done next fs D P H.
      - invert H. now rewrite reverse_eq.
      - destruct (translate s change) as [[s' gs]|] eqn:T; [|easy]. destruct (F _ _ _ _ _ D T).
        revert H. apply IH; auto. rewrite rev_append_rev, rev_app_distr, rev_involutive. eapply flips_app; eauto.
    Qed.

    Lemma moves_of_spec scale steps : forall s held done moves,
      describes s held -> moves_of scale s done steps = Some moves ->
      exists new, moves = rev done ++ new /\ traces held new (terms_after scale held steps).
    Proof.
      induction steps as [|step later IH]; cbn [moves_of terms_after]; intros s held done moves D H.
      - invert H. exists []. now rewrite reverse_eq, app_nil_r.
      - destruct (is_positive _) eqn:P; [apply is_positive_iff in P|easy].
        destruct (flips_of _ _ _) as [[next fs]|] eqn:E; [|easy].
        apply (flips_of_spec held _ _ held) in E as [N E]; simpl; auto.
        destruct (IH _ _ _ _ N H) as (new & -> & T). eexists (_ :: new). cbn [rev]. rewrite <- app_assoc. now split.
    Qed.
  End Translation.

  (* Format 1 keeps what each row selects. *)
  Definition select (selected : trie (option positive)) change :=
    match change with
    | Select i target =>
        let leaving := match get None selected i with Some j => [(false, (i, j))] | None => [] end in
        let entering := match target with Some j => [(true, (i, j))] | None => [] end in
        if (i <=? m)%positive && forallb (fun f => fits m n (snd f)) entering
        then Some (alter None (fun _ => target) selected i, leaving ++ entering) else None
    | Put _ _ => None
    end.

  Definition selects selected (held : cell -> bool) :=
    (forall i j, held (i, j) = match get None selected i with Some k => (j =? k)%positive | None => false end) /\
    (forall i j, get None selected i = Some j -> inside m n (i, j)).

  Lemma select_faithful : faithful select selects.
  Proof.
    intros selected held [i target|] next fs [D I] H; [|easy]. unfold select in H.
    destruct (_ && _) eqn:T; invert H. apply andb_prop in T as [_ T].
    assert (J : forall j, target = Some j -> inside m n (i, j)).
    { intros j ->. simpl in T. split_tests. now apply fits_iff. }
    split; [split; intros k j; rewrite get_alter|].
    - destruct target; simpl; destruct (k =? i)%positive; auto.
    - destruct (Pos.eqb_spec k i); subst; auto.
    - apply flips_app with (middle := changed held (Select i None)).
      + destruct (get None selected i) as [j|] eqn:G; simpl; [split; [auto|split; [now rewrite D, G, Pos.eqb_refl|]]|];
          intros [k l]; unfold same; simpl; destruct (Pos.eqb_spec k i); subst; auto; rewrite D, G; auto.
        now destruct (l =? j)%positive.
      + destruct target as [j|]; simpl; auto. rewrite Pos.eqb_refl. do 2 (split; auto).
        intros [k l]. unfold same. simpl. now destruct (k =? i)%positive, (l =? j)%positive.
  Qed.

  (* Format 2 keeps the set of cells. *)
  Definition put (set : grid bool) change :=
    match change with
    | Put enters c =>
        if fits m n c && Bool.eqb (get_cell false set c) (negb enters)
        then Some (alter_cell false (fun _ => enters) set c, [(enters, c)]) else None
    | Select _ _ => None
    end.

  Lemma put_faithful : faithful put (fun set held => forall c, held c = get_cell false set c).
  Proof.
    intros set held [|enters c] next fs D H; [easy|]. unfold put in H. destruct (_ && _) eqn:T; invert H.
    apply andb_prop in T as [I T]. apply fits_iff in I. apply eqb_prop in T. simpl. rewrite D. split; auto.
    intros d. now rewrite get_alter_cell, D.
  Qed.

  Definition block_moves format b :=
    match format with
    | Format1 _ _ => moves_of select (scale b) Leaf [] (steps b)
    | Format2 _ _ _ _ => moves_of put (scale b) Leaf [] (steps b)
    end.

  Lemma block_moves_spec format b moves : block_moves format b = Some moves -> traces (fun _ => false) moves (terms_of b).
  Proof.
    destruct format; intros H;
      [eapply (moves_of_spec _ _ select_faithful) in H as (new & -> & T)|eapply (moves_of_spec _ _ put_faithful) in H as (new & -> & T)];
      try exact T; easy.
  Qed.

  Lemma traces_coefficients moves : forall held terms, traces held moves terms ->
    sum coefficient terms == sum fst moves /\ size terms = size moves /\ forall t, In t terms -> 0 < coefficient t.
  Proof.
    unfold size. induction moves as [|[q fs] moves IH]; intros held [|t terms]; try easy.
    intros (<- & P & _ & T). apply IH in T as (S & L & Q). cbn [length]. split; [simpl; lra|]. split; [lia|].
    intros u [<-|U]; auto.
  Qed.

  Lemma ones_flip held enters c d : held c = negb enters ->
    ones (changed held (Put enters c)) d == ones held d + if same d c then if enters then 1 else -1 else 0.
  Proof. intros H. unfold ones. simpl. destruct (same_spec d c) as [->|]; [rewrite H; destruct enters; simpl|]; lra. Qed.
End Shape.
