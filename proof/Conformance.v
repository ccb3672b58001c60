(* The demands of the formats that have no bearing on the truth of a verdict: names, order, [empties] and the rules.
   They are here so that this checker rejects what every other does. They can only reject, so they need no proof.
   They take for granted that the block is true. *)
From Semidet Require Export Block Names.

Definition ascend {A} (key : A -> positive) := chained (fun a b => (key a <? key b)%positive).

Definition tidy_rows (r : rows) :=
  ascend fst r &&
  forallb (fun row =>
    negb (is_empty (snd row)) && ascend fst (snd row) && forallb (fun e => negb (is_zero (snd e))) (snd row)) r.

Definition changed_cell change : cell := match change with Select i _ => (i, 1%positive) | Put _ c => c end.

Definition tidy_block b :=
  tidy_rows (original_rows b) && tidy_rows (matrix_rows b) &&
  (negb (is_empty (matrix_rows b)) || (scale b =? 1)%positive) &&
  (is_empty (original_rows b) || is_positive (stated_deviation (stated b))) &&
  forallb (fun s =>
    chained (fun a b => precedes (changed_cell a) (changed_cell b)) (changes s) && ascend fst (empties s)) (steps b).

(* Since the terms add up, an entry runs out in the last step that selects it. So [empties] is right when it lists every
   entry, each in a step that selects it, and no later step does. *)
(* What one row has selected so far, the latest first. *)
Inductive history :=
  | Start
  | Rests (earlier : history)
  | Selects (j : positive) (earlier : history)
  | RanOut (j : positive) (earlier : history).

Definition selection h := match h with Selects j _ | RanOut j _ => Some j | _ => None end.
Definition ran_out h := match h with RanOut _ _ => true | _ => false end.

Fixpoint never_returns (later : trie bool) h :=
  match h with
  | Start => true
  | Rests earlier => never_returns later earlier
  | Selects j earlier => never_returns (alter false (fun _ => true) later j) earlier
  | RanOut j earlier => negb (get false later j) && never_returns (alter false (fun _ => true) later j) earlier
  end.

Record progress := { histories : trie history; selecting : Z; emptied : Z }.

Definition one_if (b : bool) := if b then 1%Z else 0%Z.
Definition is_some {A} (o : option A) := match o with Some _ => true | None => false end.

Section Steps.
  (* Under [paper] and [monotone], whether a row takes one column before another. *)
  Variable order : option (positive -> positive -> positive -> bool).

  Definition may_change (first_step : bool) i h target :=
    match selection h, target with
    | None, None => false
    | None, Some _ => first_step || negb (is_some order)
    | Some _, None => ran_out h || negb (is_some order)
    | Some j, Some k =>
        negb (j =? k)%positive && match order with Some before => ran_out h && before i j k | None => true end
    end.

  Definition follow_change first_step sofar change :=
    let? p := sofar in
    let (i, target) := match change with Select i target => (i, target) | Put _ c => (fst c, None) end in
    let h := get Start (histories p) i in
    if may_change first_step i h target then
      let extended := match target with Some j => Selects j h | None => Rests h end in
      Some {| histories := alter Start (fun _ => extended) (histories p) i;
              selecting := selecting p + one_if (is_some target) - one_if (is_some (selection h));
              emptied := emptied p |}
    else None.

  Definition follow_emptied sofar (c : cell) :=
    let? p := sofar in
    match get Start (histories p) (fst c) with
    | Selects j earlier =>
        if (j =? snd c)%positive then
          Some {| histories := alter Start (fun _ => RanOut j earlier) (histories p) (fst c);
                  selecting := selecting p; emptied := emptied p + 1 |}
        else None
    | _ => None
    end.

  (* Each row that has just run out must change. Both lists ascend. *)
  Fixpoint all_change (just_emptied : list cell) changes :=
    match just_emptied, changes with
    | [], _ => true
    | _, [] => false
    | c :: others, change :: later =>
        all_change (if (fst c =? fst (changed_cell change))%positive then others else just_emptied) later
    end.

  Fixpoint follow_steps nonzeros first_step just_emptied p steps :=
    match steps with
    | [] => (emptied p =? nonzeros)%Z && every (never_returns Leaf) (histories p)
    | s :: later =>
        match fold_left follow_emptied (empties s) (fold_left (follow_change first_step) (changes s) (Some p)) with
        | Some p =>
            (0 <? selecting p)%Z && all_change just_emptied (changes s) &&
            follow_steps nonzeros false (empties s) p later
        | None => false
        end
    end.
End Steps.

(* A row's smallest residual stays its smallest until it runs out, so the paper's rule takes entries by their size. *)
Definition order_of (rule : string) b :=
  if String.eqb rule "monotone" then Some (fun _ j k => (j <? k)%positive)
  else if String.eqb rule "paper" then
    let table := table_of (entries_of 1 (matrix_rows b)) in
    Some (fun i j k =>
      let row := get Leaf table i in
      match get 0 row j ?= get 0 row k with Lt => true | Eq => (j <? k)%positive | Gt => false end)
  else None.

Definition one_of (rule : string) := existsb (String.eqb rule).

Definition follows_rule n (rule : string) b (sums : tally) :=
  let nonzeros := fold_left (fun k row => k + size_of (snd row))%Z (matrix_rows b) 0%Z in
  let k := stated_kind (stated b) in
  follow_steps (order_of rule b) nonzeros true [] (Build_progress Leaf 0 0) (steps b) &&
  (one_of rule ["short"; "given"]%string || forallb (fun s => negb (is_empty (empties s))) (steps b)) &&
  (negb (String.eqb rule "birkhoff") || kind_eqb k Permutations) &&
  (negb (String.eqb rule "short") ||
   (size_of (steps b) <=? nonzeros)%Z &&
   (negb (kind_eqb k Semideterministic) ||
    existsb (fun l => negb (Qeq_bool (tallied sums l) (tallied sums (Row 1)))) (number_lines Row n []))).

Definition names_two_lines b :=
  match stated_bound b with
  | Some (_, Row i, Row j) | Some (_, Column i, Column j) => negb (i =? j)%positive
  | _ => true
  end.

Definition conforms_block format rule b sums :=
  tidy_block b &&
  match format with
  | Format1 n _ => names_two_lines b && follows_rule n rule b sums
  | Format2 _ _ _ _ => negb (is_some (stated_bound b)) && forallb (fun s => is_empty (empties s)) (steps b)
  end.

Definition names_all k (names : list name) := is_empty names || (size_of names =? Zpos k)%Z && good_names names.

Definition conforms_header c :=
  good_names (map_all symbol (blocks c)) &&
  match version c with
  | Format1 n names => one_of (rule c) ["paper"; "monotone"; "birkhoff"; "short"; "given"]%string && names_all n names
  | Format2 m n row_names column_names =>
      one_of (rule c) ["lottery"; "schedule"]%string && names_all m row_names && names_all n column_names
  end.
