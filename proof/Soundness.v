(* The theorem. If the checker accepts some bytes, they spell exactly one certificate, and that certificate is true.
   The checker is required but not imported, so it cannot change what a name or a notation here stands for. *)
From Semidet Require Checker.
From Semidet Require Import Meaning.

(* All that main.ml runs. What these four functions do inside has no bearing on the theorems. *)
Module Proved.
  Definition start := Reader.start.
  Definition feed := Reader.feed.
  Definition stopped state := match state with Reader.Stopped _ _ => true | _ => false end.
  Definition finish tolerance state :=
    match Checker.finish tolerance state with
    | Outcome.Passed accepted => inl accepted
    | Outcome.Failed place objection => inr (place, objection)
    end.
End Proved.

Definition accepts (bytes : string) (tolerance : Q) (c : certificate) (found : list findings) :=
  Proved.finish tolerance (fold_left Proved.feed (list_ascii_of_string bytes) Proved.start) = inl (c, found).

Theorem checker_is_sound bytes tolerance c found :
  accepts bytes tolerance c found ->
  (forall other, spells bytes other <-> other = c) /\ true_certificate tolerance c found.
Proof.
  unfold accepts, Proved.finish. destruct (Checker.finish _ _) eqn:F; [|easy]. intros [= ->].
  exact (Checker.check_sound _ _ _ _ F).
Qed.

(* So main.ml need not read the rest of a file once the checker has stopped. *)
Theorem stopping_is_final state byte : Proved.stopped state = true -> Proved.feed state byte = state.
Proof. now destruct state. Qed.
