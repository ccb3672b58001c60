(* The checker: from the bytes of a file to the certificate and the findings, or to an objection. *)
From Semidet Require Export Reader Conformance.

Definition classes := [DoublyStochastic; Stochastic; General].

(* [possible] holds the classes of which all earlier matrices are. *)
Fixpoint check_blocks m n c tolerance done possible bs : outcome (list findings * list class) :=
  match bs with
  | [] => Passed (reverse done, possible)
  | b :: later =>
      match check_block m n (version c) (rule c) tolerance b with
      | Failed _ why => Failed (InBlock (symbol b)) why
      | Passed (found, sums) =>
          if conforms_block (version c) (rule c) b sums
          then check_blocks m n c tolerance (found :: done) (filter (is_of_class m n sums) possible) later
          else Failed (InBlock (symbol b)) (Invalid "the terms add up, but a record breaks the format or the rule")
      end
  end.

Definition class_eqb a b := String.eqb (class_word a) (class_word b).

(* Each block looks at every line, however few bytes it has. *)
Definition most_lines := 50000000%Z.

Definition check_certificate tolerance c : outcome (certificate * list findings) :=
  let (m, n) := shape (version c) in
  demand negb (is_empty (blocks c)) else Invalid "there is no symbol";
  demand conforms_header c else Invalid "the rule is unknown, or the names are malformed, repeated or miscounted";
  demand (size_of (blocks c) * (Zpos m + Zpos n) <=? most_lines)%Z
    else Refused "the matrices have more than 50,000,000 rows and columns in all";
  match check_blocks m n c tolerance [] classes (blocks c) with
  | Failed place why => Failed place why
  | Passed (found, possible) =>
      demand class_eqb (hd General possible) (stated_class c) else Invalid "the class is not as stated";
      Passed (c, found)
  end.

Definition finish tolerance state :=
  match state with
  | Stopped k why => Failed (AtLine k) why
  | Reading (_ :: _) _ => Failed WholeFile (Invalid "the last line has no end")
  | Reading [] done =>
      obtain c := assemble (reverse done) else Invalid "a record is missing or misplaced, or the end record miscounts";
      check_certificate tolerance c
  end.

Lemma check_blocks_sound m n c tolerance bs : forall done possible found remaining,
  check_blocks m n c tolerance done possible bs = Passed (found, remaining) ->
  exists new test, found = rev done ++ new /\ Forall2 (true_block m n (rule c) tolerance) bs new /\
    remaining = filter test possible /\ forall k, test k = true <-> forall b, In b bs -> of_class m n k (matrix_of b).
Proof.
  induction bs as [|b bs IH]; cbn [check_blocks]; intros done possible found remaining H.
  - invert H. exists [], (fun _ => true). rewrite reverse_eq, app_nil_r. repeat split; try easy.
    induction remaining; simpl; congruence.
  - destruct (check_block _ _ _ _ _ _) as [[f sums]|] eqn:B; [|easy]. destruct (conforms_block _ _ _ _); [|easy].
    apply check_block_sound in B as [B S]. apply IH in H as (new & test & -> & F & -> & C).
    exists (f :: new), (fun k => is_of_class m n sums k && test k). cbn [rev]. rewrite <- app_assoc. do 3 (split; auto).
    + induction possible as [|k possible IHp]; simpl; auto. destruct (is_of_class _ _ _ k); simpl; now rewrite IHp.
    + intros k. rewrite andb_true_iff, C, (is_of_class_iff _ _ _ _ _ S). simpl. intuition (subst; auto).
Qed.

Lemma check_certificate_sound tolerance c same found :
  check_certificate tolerance c = Passed (same, found) -> same = c /\ true_certificate tolerance c found.
Proof.
  unfold check_certificate, true_certificate. destruct (shape _) as [m n].
  destruct (is_empty _) eqn:some; [easy|]. cbn [negb]. destruct (conforms_header c); [|easy].
  destruct (_ <=? _)%Z; [|easy].
  destruct (check_blocks _ _ _ _ _ _ _) as [[fs possible]|] eqn:B; [|easy]. destruct (class_eqb _ _) eqn:E; [|easy].
  intros [= <- <-]. apply check_blocks_sound in B as (new & test & -> & F & -> & C).
  split; auto. split; [now destruct (blocks c)|]. split; auto. apply (find_first _ _ _ _ C).
  simpl in *. rewrite (proj2 (C General)) in * by easy.
  now destruct (test DoublyStochastic), (test Stochastic), (stated_class c).
Qed.

Theorem check_sound bytes tolerance c found : finish tolerance (read bytes) = Passed (c, found) ->
  (forall other, spells bytes other <-> other = c) /\ true_certificate tolerance c found.
Proof.
  unfold finish. destruct (read bytes) as [[|] done|] eqn:R; try easy.
  destruct (assemble _) eqn:A; [|easy]. intros H. apply check_certificate_sound in H as [-> H].
  split; [exact (read_sound _ _ _ R A)|exact H].
Qed.
