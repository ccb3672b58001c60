(* Reads a certificate one byte at a time, so that only its records stay in memory. *)
From Semidet Require Export Assembly Outcome.
Local Open Scope string_scope.
Local Open Scope list_scope.

Inductive reader :=
  | Reading (backwards : list ascii) (done : list record) (* The current line and the earlier ones, last first. *)
  | Stopped (line_number : Z) (why : objection).

Fixpoint cut_words backwards word later :=
  match backwards with
  | [] => word :: later
  | a :: earlier =>
      if Ascii.eqb a " " then cut_words earlier "" (word :: later) else cut_words earlier (String a word) later
  end.

Definition words_of backwards :=
  cut_words
    (match backwards with a :: earlier => if Ascii.eqb a "013" then earlier else backwards | [] => [] end) "" [].

Definition most_states := 5000000%positive.

Definition refusal (done : list record) ws :=
  match ws with
  | key :: w :: rest =>
      match done with
      | [] => let? v := read_whole w in
          if (key =? "semidet-certificate") && (2 <? v)%positive
          then Some "the format's version is newer than 2" else None
      | [_; _] | [_; _; _] => let? k := read_whole w in
          if existsb (String.eqb key) ["states"; "rows"; "columns"] && is_empty rest && (most_states <? k)%positive
          then Some "there are more than 5,000,000 states, rows or columns" else None
      | _ => None
      end
  | _ => None
  end.

Definition end_line backwards done :=
  let ws := words_of backwards in
  match refusal done ws, read_record ws with
  | Some limit, _ => Stopped (size_of done + 1) (Refused limit)
  | None, None => Stopped (size_of done + 1) (Invalid "this is no record")
  | None, Some r => Reading [] (r :: done)
  end.

Definition start := Reading [] [].
Definition feed state a :=
  match state with
  | Reading backwards done => if Ascii.eqb a "010" then end_line backwards done else Reading (a :: backwards) done
  | Stopped _ _ => state
  end.
Definition read bytes := fold_left feed (list_ascii_of_string bytes) start.

Local Notation text_of backwards := (string_of_list_ascii (rev backwards)).

Lemma pieces_cons separator text : pieces separator text = hd "" (pieces separator text) :: tl (pieces separator text).
Proof. destruct text; simpl; auto. now destruct (Ascii.eqb _ _). Qed.

Lemma cut_words_eq backwards : forall later,
  cut_words backwards (hd "" (pieces " " (string_of_list_ascii later))) (tl (pieces " " (string_of_list_ascii later))) =
  pieces " " (string_of_list_ascii (rev backwards ++ later)).
Proof.
  induction backwards as [|a earlier IH]; intros later; simpl; [now rewrite <- pieces_cons|].
  rewrite <- app_assoc, <- IH. simpl. destruct (Ascii.eqb a " "); simpl; now rewrite <- ?pieces_cons.
Qed.

Lemma without_final_CR_eq earlier a :
  without_final_CR (string_of_list_ascii (earlier ++ [a])) =
    string_of_list_ascii (if Ascii.eqb a "013" then earlier else earlier ++ [a]).
Proof.
  induction earlier as [|b earlier IH]; simpl; [now destruct (Ascii.eqb a _)|]. rewrite IH.
  destruct earlier, (Ascii.eqb b _), (Ascii.eqb a _); reflexivity.
Qed.

Lemma words_of_eq backwards : words_of backwards = pieces " " (without_final_CR (text_of backwards)).
Proof.
  unfold words_of. rewrite (cut_words_eq _ []), app_nil_r. destruct backwards as [|a earlier]; auto.
  cbn [rev]. rewrite without_final_CR_eq. now destruct (Ascii.eqb a _).
Qed.

Definition line_spells r text := fills (fields_of r) (pieces " " (without_final_CR text)).

Lemma stays_stopped input k why : fold_left feed input (Stopped k why) = Stopped k why.
Proof. now induction input. Qed.

Lemma feed_spec bytes : forall backwards done final,
  fold_left feed (list_ascii_of_string bytes) (Reading backwards done) = Reading [] final ->
  exists lines new, rev final = rev done ++ new /\ Forall2 line_spells new lines /\
    string_of_list_ascii (rev backwards ++ list_ascii_of_string (hd "" (pieces "010" bytes)))
        :: tl (pieces "010" bytes) = lines ++ [""].
Proof.
  induction bytes as [|a bytes IH]; simpl; intros backwards done final H.
  - invert H. exists [], []. now rewrite app_nil_r.
  - destruct (Ascii.eqb a "010").
    + unfold end_line in H.
      destruct (refusal _ _); [|destruct (read_record _) eqn:R]; rewrite ?stays_stopped in H; try easy.
      apply IH in H as (lines & new & -> & F & E). simpl in *.
      rewrite string_of_list_ascii_of_string, <- pieces_cons in E.
      exists (text_of backwards :: lines), (r :: new). rewrite <- app_assoc, app_nil_r, E. repeat split.
      constructor; auto. rewrite words_of_eq in R. now apply read_record_iff.
    + apply IH in H as (lines & new & -> & F & E). simpl in *. rewrite <- app_assoc in E. eauto.
Qed.

(* The certificate that was read is the one and only that the bytes spell. *)
Theorem read_sound bytes final c :
  read bytes = Reading [] final -> assemble (reverse final) = Some c -> forall other, spells bytes other <-> other = c.
Proof.
  intros H A other. apply feed_spec in H as (lines & new & E & F & P). rewrite reverse_eq, E in A. simpl in A, P.
  rewrite string_of_list_ascii_of_string, <- pieces_cons in P. unfold spells. rewrite lines_of_records, P. split.
  - intros (lines' & L & G). apply app_inv_tail in L as <-. apply forall2_map in G.
    enough (S : new = records_of other) by (apply assemble_iff in S; congruence).
    clear - F G. revert G. generalize (records_of other).
    induction F as [|r text rs' lines H]; intros rs G; invert G; auto.
    f_equal; auto. apply read_record_complete in H. erewrite read_record_complete in H by eassumption. congruence.
  - intros ->. apply assemble_iff in A as <-. exists lines. split; auto. now apply forall2_map.
Qed.
