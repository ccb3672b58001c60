(* Reading as many items as there are at the start of a list. *)
From Semidet Require Export Words.

Section Many.
  Context {A W : Type} (read : W -> option A).

  Fixpoint many_onto done input :=
    match input with
    | [] => (reverse done, input)
    | w :: rest => match read w with Some a => many_onto (a :: done) rest | None => (reverse done, input) end
    end.
  Definition many := many_onto [].
  Definition all_of input := match many input with (items, []) => Some items | _ => None end.

  Definition ends_run input := match input with [] => True | w :: _ => read w = None end.

  Context {spelling : A -> W -> Prop} (R : reads read spelling).

  Lemma many_sound input items rest :
    many input = (items, rest) -> exists run, input = run ++ rest /\ Forall2 spelling items run.
  Proof.
    enough (H : forall done, many_onto done input = (items, rest) ->
      exists new run, items = rev done ++ new /\ input = run ++ rest /\ Forall2 spelling new run).
    { intros E. destruct (H _ E) as (new & run & -> & F). eauto. }
    induction input as [|w input IH]; simpl; intros done H; [|destruct (read w) eqn:E].
    1,3: invert H; exists [], []; now rewrite reverse_eq, app_nil_r.
    apply IH in H as (new & run & -> & -> & F). exists (a :: new), (w :: run).
    simpl. rewrite <- app_assoc. apply R in E. auto.
  Qed.

  Lemma many_complete items run rest :
    Forall2 spelling items run -> ends_run rest -> many (run ++ rest) = (items, rest).
  Proof.
    intros F E. unfold many. change items with (rev [] ++ items). generalize (@nil A).
    induction F as [|a w items run S _ IH]; intros done; simpl.
    - rewrite app_nil_r, <- reverse_eq. destruct rest; simpl in *; now rewrite ?E.
    - apply R in S as ->. rewrite IH. simpl. now rewrite <- app_assoc.
  Qed.

  Lemma all_of_iff : reads all_of (Forall2 spelling).
  Proof.
    intros input items. unfold all_of. split.
    - destruct (many input) as [found []] eqn:E; intros H; invert H.
      apply many_sound in E as (run & -> & F). now rewrite app_nil_r.
    - intros F. now rewrite <- (app_nil_r input), (many_complete items).
  Qed.
End Many.

Lemma printed_iff {A W} (print : A -> W) items run :
  Forall2 (fun a => eq (print a)) items run <-> run = map print items.
Proof. split; [induction 1; simpl; congruence|intros ->; induction items; simpl; auto]. Qed.

Lemma forall2_map {A B W} (R : B -> W -> Prop) (f : A -> B) items run :
  Forall2 R (map f items) run <-> Forall2 (fun a => R (f a)) items run.
Proof. revert run. induction items; split; intros H; invert H; constructor; auto; now apply IHitems. Qed.

Section Printed.
  Context {A W : Type} {read : W -> option A} {print : A -> W} (R : reads read (fun a => eq (print a))).

  Lemma many_printed_sound input items rest : many read input = (items, rest) -> input = map print items ++ rest.
  Proof. intros H. apply (many_sound _ R) in H as (run & -> & F). now apply printed_iff in F as ->. Qed.

  Lemma many_printed items rest : ends_run read rest -> many read (map print items ++ rest) = (items, rest).
  Proof. now apply (many_complete _ R), printed_iff. Qed.

  Lemma read_printed a : read (print a) = Some a.
  Proof. now apply R. Qed.
End Printed.
