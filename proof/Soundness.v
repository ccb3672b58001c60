(* The theorem. If the checker passes some bytes, they spell exactly one certificate, and that certificate is true. *)
From Semidet Require Import Checker.

Theorem checker_is_sound (bytes : string) (tolerance : Q) (c : certificate) (found : list findings) :
  check bytes tolerance = Passed (c, found) ->
  (forall other, Meaning.spells bytes other <-> other = c) /\ Meaning.true_certificate tolerance c found.
Proof.
  unfold check, finish. destruct (fold_left _ _ _) as [[|] done|] eqn:R; try easy.
  destruct (assemble _) eqn:A; [|easy]. intros H. apply check_certificate_sound in H as [-> H].
  split; [exact (read_sound _ _ _ R A)|exact H].
Qed.
