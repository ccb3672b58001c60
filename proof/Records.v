(* The reader for one line. It accepts exactly the words that fill the fields of some record. *)
From Semidet Require Export Repetition.
Local Open Scope string_scope.
Local Open Scope list_scope.

Inductive named := StateName | RowName | ColumnName | SymbolName.
Inductive counted := Version | States | Rows | Columns | Scale.

Inductive record :=
  | NameRecord (key : named) (text : name)
  | CountRecord (key : counted) (k : positive)
  | RuleRecord (rule : string)
  | RowRecord (original : bool) (row : positive * list (positive * Q))
  | StepRecord (s : step)
  | BoundRecord (bound : Z * line * line)
  | DoneRecord (s : summary)
  | End1Record (n : positive) (symbols : Z) (k : class)
  | End2Record (m n : positive) (symbols : Z) (k : class).

Definition named_word key :=
  match key with
  | StateName => "state" | RowName => "row-name" | ColumnName => "column-name" | SymbolName => "symbol"
  end.
Definition counted_word key :=
  match key with
  | Version => "semidet-certificate" | States => "states" | Rows => "rows" | Columns => "columns" | Scale => "scale"
  end.

Definition fields_of r :=
  match r with
  | NameRecord key text => name_line (named_word key) text
  | CountRecord key k => words [counted_word key; decimal k]
  | RuleRecord rule => words ["rule"; rule]
  | RowRecord original row => row_line (if original then "original" else "row") row
  | StepRecord s => step_line s
  | BoundRecord bound => bound_line bound
  | DoneRecord s => done_line s
  | End1Record n symbols k => words ["end"; "states"; decimal n; "symbols"; integer symbols; "class"; class_word k]
  | End2Record m n symbols k =>
      words ["end"; "rows"; decimal m; "columns"; decimal n; "symbols"; integer symbols; "class"; class_word k]
  end.

Definition read_empties ws :=
  match ws with
  | [] => Some []
  | key :: ws => if key =? "empties" then match all_of read_cell ws with Some [] => None | cells => cells end else None
  end.

Definition read_step ws :=
  match ws with
  | [] => None
  | w :: ws => let? amount := read_number w in let (changes, ws) := many read_change ws in
      let? empties := read_empties ws in
      Some (StepRecord {| amount := amount; changes := changes; empties := empties |})
  end.

Definition read_row original ws :=
  match ws with
  | [] => None
  | w :: ws => let? i := read_whole w in let? row := all_of read_entry ws in Some (RowRecord original (i, row))
  end.

Definition read_line key w :=
  let? i := read_whole w in if key =? "row" then Some (Row i) else if key =? "column" then Some (Column i) else None.

Definition read_bound ws :=
  match ws with
  | [w; key1; w1; key2; w2] =>
      let? bound := read_integer w in let? l1 := read_line key1 w1 in let? l2 := read_line key2 w2 in
      Some (BoundRecord (bound, l1, l2))
  | _ => None
  end.

Definition read_done ws :=
  match ws with
  | [key1; w1; key2; w2; key3; w3; key4; w4] =>
      if (key1 =? "terms") && (key2 =? "total") && (key3 =? "kind") && (key4 =? "deviation") then
        let? terms := read_integer w1 in let? total := read_number w2 in
        let? k := read_kind w3 in let? deviation := read_number w4 in
        Some (DoneRecord
          {| stated_terms := terms; stated_total := total; stated_kind := k; stated_deviation := deviation |})
      else None
  | _ => None
  end.

Definition read_end ws :=
  match ws with
  | [key1; w1; key2; w2; key3; w3] =>
      if (key1 =? "states") && (key2 =? "symbols") && (key3 =? "class") then
        let? n := read_whole w1 in let? symbols := read_integer w2 in let? k := read_class w3 in
        Some (End1Record n symbols k)
      else None
  | [key0; w0; key1; w1; key2; w2; key3; w3] =>
      if (key0 =? "rows") && (key1 =? "columns") && (key2 =? "symbols") && (key3 =? "class") then
        let? m := read_whole w0 in let? n := read_whole w1 in
        let? symbols := read_integer w2 in let? k := read_class w3 in
        Some (End2Record m n symbols k)
      else None
  | _ => None
  end.

Definition read_count key ws := match ws with [w] => let? k := read_whole w in Some (CountRecord key k) | _ => None end.
Definition read_rule ws := match ws with [rule] => Some (RuleRecord rule) | _ => None end.

Definition readers :=
  [("step", read_step); ("row", read_row false); ("original", read_row true); ("bound", read_bound);
   ("done", read_done); ("end", read_end); ("rule", read_rule)] ++
  map (fun key => (named_word key, fun text => Some (NameRecord key text)))
    [StateName; RowName; ColumnName; SymbolName] ++
  map (fun key => (counted_word key, read_count key)) [Version; States; Rows; Columns; Scale].

Definition read_record ws :=
  match ws with
  | [] => None
  | key :: ws => let? (_, read) := find (fun reader => key =? fst reader) readers in read ws
  end.

Lemma fills_words expected ws : fills (words expected) ws <-> ws = expected.
Proof. unfold fills, words. rewrite forall2_map, (printed_iff (fun w => w)), map_id. tauto. Qed.

Lemma read_line_sound key w l : read_line key w = Some l -> line_words l = [key; w].
Proof.
  unfold read_line. destruct (read_whole w) eqn:W; [|easy]. apply read_whole_iff in W as <-.
  destruct (String.eqb_spec key "row"), (String.eqb_spec key "column"); intros H; now invert H.
Qed.

Lemma read_empties_iff :
  reads read_empties
    (fun cells ws => ws = match cells with [] => [] | c :: cs => "empties" :: map cell_word (c :: cs) end).
Proof.
  pose proof (all_of_iff _ read_cell_iff) as all_cells. intros ws cells. unfold read_empties. split.
  - destruct ws as [|key ws]; [intros H; now invert H|]. destruct (String.eqb_spec key "empties"); [|easy].
    destruct (all_of _ _) as [[]|] eqn:E; intros H; invert H. now apply all_cells, printed_iff in E as ->.
  - intros ->. destruct cells as [|c cs]; auto.
    now rewrite (proj2 (all_cells _ (c :: cs))) by now apply printed_iff.
Qed.

Ltac recognise :=
  split_tests; repeat match goal with
  | H : (_ =? _) = true |- _ => apply String.eqb_eq in H
  | H : read_whole _ = Some _ |- _ => apply read_whole_iff in H
  | H : read_integer _ = Some _ |- _ => apply read_integer_iff in H
  | H : read_number _ = Some _ |- _ => apply read_number_iff in H
  | H : read_kind _ = Some _ |- _ => apply read_kind_iff in H
  | H : read_class _ = Some _ |- _ => apply read_class_iff in H
  | H : read_line _ _ = Some _ |- _ => apply read_line_sound in H
  | H : read_empties _ = Some _ |- _ => apply read_empties_iff in H
  | H : many read_change _ = _ |- _ => apply (many_printed_sound read_change_iff) in H
  | H : all_of read_entry _ = Some _ |- _ => apply (all_of_iff _ read_entry_iff) in H
  end; subst.

Lemma read_record_sound ws r : read_record ws = Some r -> fills (fields_of r) ws.
Proof.
  destruct ws as [|key ws]; [easy|]. unfold read_record. destruct (find _ _) as [[k read]|] eqn:F; [|easy].
  apply find_some in F as [F E]. apply String.eqb_eq in E. simpl in E, F. intros H.
  decompose sum F; clear F; match goal with E : _ = (_, _) |- _ => invert E end;
    unfold read_step, read_row, read_bound, read_done, read_end, read_rule, read_count in H;
    follow H; invert H; recognise; try now apply fills_words.
  - do 2 (constructor; auto). now apply fills_words.
  - do 2 (constructor; auto). now apply forall2_map.
  - do 2 (constructor; auto). now apply forall2_map.
  - apply fills_words. now repeat match goal with H : line_words _ = _ |- _ => rewrite H; clear H end.
  - repeat (constructor; auto).
Qed.

Lemma read_record_complete ws r : fills (fields_of r) ws -> read_record ws = Some r.
Proof.
  destruct r as [key text|key k|rule|original [i row]|[amount changes cells]|[[bound l1] l2]|[]| |]; intros H;
    try apply fills_words in H as ->; try destruct key; try destruct l1, l2;
    repeat match goal with
    | H : fills (_ :: _) _ |- _ => invert H
    | H : fills _ _ |- _ => progress cbv [fields_of row_line step_line done_line] in H; cbn [words map app] in H
    | H : Forall2 _ (_ :: _) _ |- _ => invert H
    | H : Forall2 _ [] _ |- _ => invert H
    | H : number _ _ |- _ => apply read_number_iff in H
    | H : Forall2 _ (map entry _) _ |- _ => apply forall2_map, (all_of_iff _ read_entry_iff) in H
    | H : Forall2 _ (words _) _ |- _ => apply fills_words in H as ->
    end; try destruct original; simpl in *; unfold read_line;
    rewrite ?read_whole_decimal, ?(read_printed read_integer_iff),
      ?(read_printed read_class_iff), ?(read_printed read_kind_iff);
    repeat match goal with H : _ = Some _ |- _ => rewrite H; clear H end; auto.
  rewrite (many_printed read_change_iff) by now destruct cells. now rewrite (proj2 (read_empties_iff _ cells)).
Qed.

Lemma read_record_iff : reads read_record (fun r => fills (fields_of r)).
Proof. split; auto using read_record_sound, read_record_complete. Qed.
