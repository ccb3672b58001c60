(* Puts records together as a certificate. It succeeds exactly on the records of a certificate, in their order. *)
From Semidet Require Export Records.

Definition block_records b :=
  NameRecord SymbolName (symbol b) :: map (RowRecord true) (original_rows b) ++
  CountRecord Scale (scale b) :: map (RowRecord false) (matrix_rows b) ++ map StepRecord (steps b) ++
  match stated_bound b with Some bound => [BoundRecord bound] | None => [] end ++ [DoneRecord (stated b)].

Definition records_of c :=
  match version c with
  | Format1 n names =>
      CountRecord Version 1 :: RuleRecord (rule c) :: CountRecord States n :: map (NameRecord StateName) names ++
      flat_map block_records (blocks c) ++ [End1Record n (size (blocks c)) (stated_class c)]
  | Format2 m n row_names column_names =>
      CountRecord Version 2 :: RuleRecord (rule c) :: CountRecord Rows m :: CountRecord Columns n ::
      map (NameRecord RowName) row_names ++ map (NameRecord ColumnName) column_names ++
      flat_map block_records (blocks c) ++ [End2Record m n (size (blocks c)) (stated_class c)]
  end.

Lemma lines_of_blocks bs : flat_map block_lines bs = map fields_of (flat_map block_records bs).
Proof.
  induction bs as [|b bs IH]; auto. cbn [flat_map]. rewrite map_app, IH. f_equal. unfold block_records, block_lines.
  repeat (cbn [map]; rewrite map_app). rewrite !map_map. now destruct (stated_bound b).
Qed.

Lemma lines_of_records c : certificate_lines c = map fields_of (records_of c).
Proof.
  unfold certificate_lines, records_of. rewrite lines_of_blocks.
  destruct (version c); repeat (cbn [map]; rewrite map_app); now rewrite !map_map.
Qed.

Definition as_name key r :=
  match key, r with
  | StateName, NameRecord StateName text | RowName, NameRecord RowName text
  | ColumnName, NameRecord ColumnName text | SymbolName, NameRecord SymbolName text => Some text
  | _, _ => None
  end.
Definition as_row original r :=
  match r with RowRecord o row => if Bool.eqb o original then Some row else None | _ => None end.
Definition as_step r := match r with StepRecord s => Some s | _ => None end.

Lemma as_name_iff key : reads (as_name key) (fun text => eq (NameRecord key text)).
Proof. intros r text. destruct r as [[]| | | | | | | |], key; simpl; split; congruence. Qed.

Lemma as_row_iff original : reads (as_row original) (fun row => eq (RowRecord original row)).
Proof. intros r row. destruct r as [| | |[]| | | | |], original; simpl; split; congruence. Qed.

Lemma as_step_iff : reads as_step (fun s => eq (StepRecord s)).
Proof. intros r s. destruct r; simpl; split; congruence. Qed.

Definition take_block rs :=
  match rs with
  | NameRecord SymbolName text :: rs =>
      match many (as_row true) rs with
      | (originals, CountRecord Scale k :: rs) =>
          let (matrix, rs) := many (as_row false) rs in
          let (steps, rs) := many as_step rs in
          match rs with
          | BoundRecord bound :: DoneRecord s :: rs =>
              Some (Build_block text originals k matrix steps (Some bound) s, rs)
          | DoneRecord s :: rs => Some (Build_block text originals k matrix steps None s, rs)
          | _ => None
          end
      | _ => None
      end
  | _ => None
  end.

(* There are no more blocks than records, so the records themselves serve as fuel. *)
Fixpoint take_blocks (fuel : list record) done rs :=
  match fuel, take_block rs with
  | _ :: fuel, Some (b, rs) => take_blocks fuel (b :: done) rs
  | _, _ => (reverse done, rs)
  end.

Definition assemble rs :=
  match rs with
  | CountRecord Version 1 :: RuleRecord rule :: CountRecord States n :: rs =>
      let (names, rs) := many (as_name StateName) rs in
      match take_blocks rs [] rs with
      | (bs, [End1Record n' symbols k]) =>
          if (n' =? n)%positive && (symbols =? size_of bs)%Z
          then Some (Build_certificate (Format1 n names) rule bs k) else None
      | _ => None
      end
  | CountRecord Version 2 :: RuleRecord rule :: CountRecord Rows m :: CountRecord Columns n :: rs =>
      let (row_names, rs) := many (as_name RowName) rs in
      let (column_names, rs) := many (as_name ColumnName) rs in
      match take_blocks rs [] rs with
      | (bs, [End2Record m' n' symbols k]) =>
          if (m' =? m)%positive && (n' =? n)%positive && (symbols =? size_of bs)%Z
          then Some (Build_certificate (Format2 m n row_names column_names) rule bs k) else None
      | _ => None
      end
  | _ => None
  end.

Ltac recognise_runs :=
  repeat match goal with
  | H : many (as_name ?key) _ = _ |- _ => apply (many_printed_sound (as_name_iff key)) in H
  | H : many (as_row ?original) _ = _ |- _ => apply (many_printed_sound (as_row_iff original)) in H
  | H : many as_step _ = _ |- _ => apply (many_printed_sound as_step_iff) in H
  end; subst.

Ltac reassociate := repeat (cbn [app]; rewrite <- app_assoc); cbn [app].

Lemma take_block_sound rs b rest : take_block rs = Some (b, rest) -> rs = block_records b ++ rest.
Proof. unfold take_block, block_records. intros H. follow H; invert H; recognise_runs; now reassociate. Qed.

Lemma take_block_complete b rest : take_block (block_records b ++ rest) = Some (b, rest).
Proof.
  destruct b as [text originals k matrix steps bound s]. unfold take_block, block_records. simpl. reassociate.
  rewrite (many_printed (as_row_iff true)) by easy.
  rewrite (many_printed (as_row_iff false)) by now destruct steps, bound.
  rewrite (many_printed as_step_iff); now destruct bound.
Qed.

Lemma take_blocks_sound fuel : forall done rs bs rest,
  take_blocks fuel done rs = (bs, rest) -> flat_map block_records (rev done) ++ rs = flat_map block_records bs ++ rest.
Proof.
  induction fuel; simpl; intros done rs bs rest H; [|destruct (take_block rs) as [[b later]|] eqn:E].
  1,3: invert H; now rewrite reverse_eq.
  apply take_block_sound in E as ->. apply IHfuel in H as <-. cbn [rev].
  rewrite flat_map_app. cbn [flat_map]. now reassociate.
Qed.

Lemma take_blocks_complete bs last (rs := flat_map block_records bs ++ [last]) :
  take_block [last] = None -> take_blocks rs [] rs = (bs, [last]).
Proof.
  intros N. enough (H :
    forall fuel done, (length rs <= length fuel)%nat -> take_blocks fuel done rs = (rev done ++ bs, [last]))
    by now apply H.
  subst rs. induction bs as [|b bs IH]; intros [|r fuel] done L; try (simpl in L; lia); cbn [take_blocks flat_map].
  - cbn [app]. now rewrite N, reverse_eq, app_nil_r.
  - rewrite <- app_assoc, take_block_complete, IH; [cbn [rev]; now reassociate|].
    cbn [flat_map] in L. rewrite <- app_assoc, app_length in L. simpl in L. lia.
Qed.

Lemma assemble_iff rs c : assemble rs = Some c <-> rs = records_of c.
Proof.
  unfold assemble, records_of. split.
  - intros H. follow H; invert H; split_tests; rewrite size_of_eq, ?Pos.eqb_eq, Z.eqb_eq in *; recognise_runs;
      match goal with H : take_blocks _ _ _ = _ |- _ => apply take_blocks_sound in H; simpl in H end; now subst.
  - intros ->. destruct c as [[n names|m n row_names column_names] rule bs k];
      cbn [version blocks stated_class Meaning.rule].
    + rewrite (many_printed (as_name_iff StateName)) by now destruct bs.
      now rewrite take_blocks_complete, size_of_eq, Pos.eqb_refl, Z.eqb_refl.
    + rewrite (many_printed (as_name_iff RowName)) by now destruct column_names, bs.
      rewrite (many_printed (as_name_iff ColumnName)) by now destruct bs.
      now rewrite take_blocks_complete, size_of_eq, !Pos.eqb_refl, Z.eqb_refl.
Qed.
