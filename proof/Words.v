(* Readers for single words. Each accepts exactly the spellings that Meaning.v gives. *)
From Coq Require Import Decimal DecimalString DecimalPos DecimalFacts.
From Semidet Require Export Lists.
Local Open Scope string_scope.

Definition ten := 10%Z.
Definition code_of_0 := code "0".
Definition digit a := let d := (code a - code_of_0)%Z in if ((0 <=? d) && (d <? ten))%Z then Some d else None.

Fixpoint read_digits (sofar : Z) text :=
  match text with
  | "" => (sofar, text)
  | String a rest => match digit a with Some d => read_digits (ten * sofar + d) rest | None => (sofar, text) end
  end.

(* The WHOLE at the start of a word, and the rest of the word. *)
Definition read_decimal text :=
  match text with
  | "" => None
  | String a rest =>
      let? d := digit a in
      if (d =? 0)%Z then None else let (z, rest) := read_digits d rest in Some (Z.to_pos z, rest)
  end.

Definition stops text := match text with "" => True | String a _ => digit a = None end.
Local Notation digits := NilEmpty.string_of_uint.

Lemma digit_cases a d : digit a = Some d ->
  In (a, d) [("1", 1%Z); ("2", 2%Z); ("3", 3%Z); ("4", 4%Z); ("5", 5%Z);
             ("6", 6%Z); ("7", 7%Z); ("8", 8%Z); ("9", 9%Z); ("0", 0%Z)]%char.
Proof. destruct a as [[] [] [] [] [] [] [] []]; intros [= <-]; simpl; tauto. Qed.

Lemma leading_digits text : exists u rest, text = digits u ++ rest /\ stops rest.
Proof.
  induction text as [|a text (u & rest & E & S)]; [now exists Nil, ""|].
  destruct (digit a) eqn:D; [|now exists Nil, (String a text)].
  apply digit_cases in D. subst. simpl in D. decompose sum D; match goal with H : _ = (_, _) |- _ => invert H end;
    [exists (D1 u)|exists (D2 u)|exists (D3 u)|exists (D4 u)|exists (D5 u)|exists (D6 u)|exists (D7 u)|exists (D8 u)
    |exists (D9 u)|exists (D0 u)]; now exists rest.
Qed.

Lemma read_digits_eq u rest : stops rest ->
  forall p, read_digits (Zpos p) (digits u ++ rest) = (Zpos (Pos.of_uint_acc u p), rest).
Proof.
  intros S. induction u; intros p; [destruct rest; simpl in *; now rewrite ?S|..];
    cbn [Pos.of_uint_acc]; rewrite <- IHu, ?(Pos.add_comm _ (10 * p)); reflexivity.
Qed.

Lemma read_decimal_eq u rest : stops rest ->
  read_decimal (digits u ++ rest) =
  match Pos.of_uint u with N0 => None | Npos p => match u with D0 _ => None | _ => Some (p, rest) end end.
Proof.
  intros S. destruct u; [destruct rest; simpl in *; now rewrite ?S|..]; simpl; rewrite ?read_digits_eq; auto.
  now destruct (Pos.of_uint u).
Qed.

Lemma no_leading_zero p u : Pos.to_uint p <> D0 u.
Proof.
  pose proof (Unsigned.to_of (Pos.to_uint p)) as H. rewrite Unsigned.of_to in H. simpl in H.
  pose proof (Unsigned.to_uint_nonzero p) as Z. pose proof (nzhead_nonzero (Pos.to_uint p) u) as N.
  unfold unorm in H. destruct (nzhead (Pos.to_uint p)); congruence.
Qed.

Lemma read_decimal_complete p rest : stops rest -> read_decimal (decimal p ++ rest) = Some (p, rest).
Proof.
  intros S. unfold decimal. rewrite read_decimal_eq, Unsigned.of_to by auto.
  destruct (Pos.to_uint p) eqn:E; auto. now apply no_leading_zero in E.
Qed.

Lemma read_decimal_sound text p rest : read_decimal text = Some (p, rest) -> text = decimal p ++ rest.
Proof.
  destruct (leading_digits text) as (u & later & -> & S). rewrite read_decimal_eq by auto.
  pose proof (Unsigned.to_of u) as E. unfold decimal. destruct (Pos.of_uint u); [easy|].
  destruct u; simpl in E; intros H; invert H; [now apply no_leading_zero in E|now rewrite E..].
Qed.

Lemma append_nothing text : text ++ "" = text.
Proof. induction text; simpl; congruence. Qed.

Lemma decimal_starts p : exists a rest, decimal p = String a rest /\ digit a <> None /\ a <> "0"%char.
Proof.
  pose proof (read_decimal_complete p "" I) as H. rewrite append_nothing in H.
  destruct (decimal p) as [|a rest]; [easy|]. exists a, rest. repeat split.
  - simpl in H. now destruct (digit a).
  - now intros ->.
Qed.

Definition after (mark : ascii) text :=
  match text with String a rest => if Ascii.eqb a mark then Some rest else None | "" => None end.

Lemma after_sound mark text rest : after mark text = Some rest -> text = String mark rest.
Proof. destruct text as [|a text]; simpl; [easy|]. destruct (Ascii.eqb_spec a mark); congruence. Qed.

Lemma after_decimal mark p rest : digit mark = None \/ mark = "0"%char -> after mark (decimal p ++ rest) = None.
Proof.
  destruct (decimal_starts p) as (a & text & -> & D & Z). simpl. destruct (Ascii.eqb_spec a mark); intuition congruence.
Qed.

Definition read_whole word := match read_decimal word with Some (p, "") => Some p | _ => None end.

Definition read_fraction word :=
  let? (p, rest) := read_decimal word in
  match rest with
  | "" => Some (Zpos p # 1)
  | _ => let? rest := after "/" rest in let? q := read_whole rest in Some (Zpos p # q)
  end.

Definition read_number word :=
  if word =? "0" then Some 0
  else match after "-" word with Some rest => option_map Qopp (read_fraction rest) | None => read_fraction word end.

Definition read_integer word :=
  if word =? "0" then Some 0%Z
  else match after "-" word with
       | Some rest => option_map Zneg (read_whole rest)
       | None => option_map Zpos (read_whole word)
       end.

(* INDEX, a colon, and something more. *)
Definition read_pair {A} (read : string -> option A) word :=
  let? (i, rest) := read_decimal word in let? rest := after ":" rest in let? a := read rest in Some (i, a).
Definition read_cell := read_pair read_whole.
Definition read_entry := read_pair read_number.
Definition read_target word := if word =? "-" then Some None else option_map Some (read_whole word).

Definition read_change word :=
  match after "+" word, after "-" word with
  | Some rest, _ => option_map (Put true) (read_cell rest)
  | _, Some rest => option_map (Put false) (read_cell rest)
  | _, _ => let? (i, target) := read_pair read_target word in Some (Select i target)
  end.

Definition read_kind word :=
  find (fun k => word =? kind_word k) [Permutations; Deterministic; Semideterministic; Relation].
Definition read_class word := find (fun k => word =? class_word k) [DoublyStochastic; Stochastic; General].

Definition reads {A W} (read : W -> option A) (spelling : A -> W -> Prop) :=
  forall word a, read word = Some a <-> spelling a word.

Lemma read_whole_iff : reads read_whole (fun p => eq (decimal p)).
Proof.
  intros word p. unfold read_whole. split.
  - intros H. destruct (read_decimal word) as [[q []]|] eqn:E; invert H.
    apply read_decimal_sound in E. now rewrite append_nothing in E.
  - intros <-. now rewrite <- (append_nothing (decimal p)), read_decimal_complete.
Qed.

Lemma read_whole_decimal p : read_whole (decimal p) = Some p.
Proof. now apply read_whole_iff. Qed.

Lemma decimal_is_not mark p rest :
  digit mark = None \/ mark = "0"%char -> (decimal p ++ rest =? String mark "") = false.
Proof.
  intros H. apply (after_decimal _ p rest) in H. apply String.eqb_neq. intros E.
  rewrite E in H. simpl in H. now rewrite Ascii.eqb_refl in H.
Qed.

Lemma read_fraction_sound word q : read_fraction word = Some q ->
  exists p, Qnum q = Zpos p /\ (Qden q = 1%positive /\ word = decimal p \/ word = decimal p ++ "/" ++ decimal (Qden q)).
Proof.
  unfold read_fraction. destruct (read_decimal word) as [[p rest]|] eqn:E; [|easy].
  apply read_decimal_sound in E as ->. intros H. exists p. destruct rest.
  - invert H. rewrite append_nothing. auto.
  - destruct (after _ _) eqn:E; [|easy]. destruct (read_whole _) eqn:W; invert H.
    apply after_sound in E as ->. apply read_whole_iff in W as <-. auto.
Qed.

Lemma read_number_iff : reads read_number number.
Proof.
  intros word q. unfold read_number, number. split.
  - destruct (String.eqb_spec word "0"); [intros H; invert H; auto|]. destruct (after "-" word) eqn:E.
    + apply after_sound in E as ->. destruct (read_fraction s) as [[z d]|] eqn:F; intros H; invert H.
      apply read_fraction_sound in F as (p & E & [[D ->]| ->]); simpl in *; subst; auto. now right.
    + intros F. apply read_fraction_sound in F as (p & -> & [[D ->]| ->]); auto. now right.
  - destruct q as [[|p|p] d]; cbn [Qnum Qden integer]; intros [[-> ->]|[N ->]]; try easy;
      [rewrite <- (append_nothing (decimal p))| |rewrite <- (append_nothing (decimal p))|];
      rewrite ?decimal_is_not, ?after_decimal by auto; simpl; unfold read_fraction;
      rewrite read_decimal_complete by easy; simpl; now rewrite ?read_whole_decimal.
Qed.

Lemma read_integer_iff : reads read_integer (fun z => eq (integer z)).
Proof.
  intros word z. unfold read_integer. split.
  - destruct (String.eqb_spec word "0"); [intros H; now invert H|].
    destruct (after "-" word) eqn:E; [apply after_sound in E as ->|];
      destruct (read_whole _) eqn:W; intros H; invert H; now apply read_whole_iff in W as <-.
  - intros <-. destruct z; simpl; rewrite ?read_whole_decimal; auto.
    now rewrite <- (append_nothing (decimal p)), decimal_is_not, after_decimal by auto.
Qed.

Lemma read_pair_iff {A} read (spelling : A -> field) : reads read spelling ->
  reads (read_pair read) (fun e word => exists v, word = decimal (fst e) ++ ":" ++ v /\ spelling (snd e) v).
Proof.
  intros R word [i a]. unfold read_pair. split.
  - destruct (read_decimal word) as [[p rest]|] eqn:D; [|easy]. destruct (after _ _) as [v|] eqn:E; [|easy].
    destruct (read v) eqn:V; intros H; invert H. apply read_decimal_sound in D. apply after_sound in E.
    subst. exists v. split; auto. now apply R.
  - intros (v & -> & V). apply R in V. rewrite read_decimal_complete by easy. simpl in *. now rewrite V.
Qed.

Lemma read_entry_iff : reads read_entry entry.
Proof. exact (read_pair_iff _ _ read_number_iff). Qed.

Lemma read_cell_iff : reads read_cell (fun c => eq (cell_word c)).
Proof.
  intros word c. unfold read_cell. rewrite (read_pair_iff _ _ read_whole_iff word c). split.
  - now intros (v & -> & <-).
  - intros <-. now eexists.
Qed.

Lemma read_target_iff : reads read_target (fun target => eq (match target with Some j => decimal j | None => "-" end)).
Proof.
  intros word target. unfold read_target. split.
  - destruct (String.eqb_spec word "-"); [|destruct (read_whole _) eqn:W]; intros H; invert H; auto.
    now apply read_whole_iff.
  - intros <-. destruct target; auto. rewrite read_whole_decimal.
    now rewrite <- (append_nothing (decimal p)), decimal_is_not by auto.
Qed.

Lemma read_change_iff : reads read_change (fun change => eq (change_word change)).
Proof.
  intros word change. pose proof (read_pair_iff _ _ read_target_iff) as selects. unfold read_change. split.
  - destruct (after "+" word) eqn:E; [|clear E; destruct (after "-" word) eqn:E].
    1-2: apply after_sound in E as ->; destruct (read_cell _) eqn:C; intros H; invert H; now apply read_cell_iff in
    C as <-.
    destruct (read_pair _ _) as [[i target]|] eqn:P; intros H; invert H.
    apply selects in P as (v & -> & <-). now destruct target.
  - intros <-. destruct change as [i target|[] c].
    2-3: simpl; now rewrite (proj2 (read_cell_iff _ c) eq_refl).
    rewrite (proj2 (selects _ (i, target))) by (destruct target; now eexists).
    destruct target; unfold change_word, cell_word; now rewrite !after_decimal by auto.
Qed.

Lemma read_kind_iff : reads read_kind (fun k => eq (kind_word k)).
Proof. split; [intros H; apply find_some, proj2, String.eqb_eq in H; auto|intros <-; now destruct a]. Qed.

Lemma read_class_iff : reads read_class (fun k => eq (class_word k)).
Proof. split; [intros H; apply find_some, proj2, String.eqb_eq in H; auto|intros <-; now destruct a]. Qed.
