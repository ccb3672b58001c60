(* What a certificate means: what it is for terms to decompose a matrix, what a certificate holds, what is true of a
   valid one, and how its bytes spell it. With Soundness.v, this is all that one must read.
   [Q] is the rationals and [==] their equality. [positive] is 1, 2, 3, ... and [Z] is the integers.
   [Zpos] and [inject_Z] take a number from [positive] to [Z] and from [Z] to [Q]. [=?] tests for equality. *)
From Coq Require DecimalString.
From Coq Require Export String Ascii QArith Qabs Qround List.
Export ListNotations.

(** * Decompositions *)

Definition cell : Set := positive * positive. (* row, column *)
Definition matrix := cell -> Q.
Inductive line := Row (i : positive) | Column (j : positive).
Inductive kind := Permutations | Deterministic | Semideterministic | Relation.
Inductive class := DoublyStochastic | Stochastic | General.

(* A term is a coefficient times the 0/1 matrix that has its ones in the cells that the term holds. *)
Record term := { coefficient : Q; holds : cell -> bool }.
Definition ones (held : cell -> bool) : matrix := fun c => if held c then 1 else 0.

Definition sum {A} (f : A -> Q) (items : list A) : Q := fold_right (fun a rest => f a + rest) 0 items.
Definition size {A} (items : list A) : Z := Z.of_nat (length items).
Definition one_to (n : positive) : list positive := map Pos.of_nat (seq 1 (Pos.to_nat n)).

Section Shape.
  Variables m n : positive. (* The numbers of rows and of columns. *)

  Definition inside (c : cell) := (fst c <= m /\ snd c <= n)%positive.
  Definition is_line l := match l with Row i => i <= m | Column j => j <= n end%positive.
  Definition cells l : list cell :=
    match l with Row i => map (fun j => (i, j)) (one_to n) | Column j => map (fun i => (i, j)) (one_to m) end.
  Definition line_sum (M : matrix) l := sum M (cells l).
  Definition count t l := line_sum (ones (holds t)) l.

  Definition decomposes (terms : list term) (M : matrix) :=
    (forall t, In t terms -> 0 < coefficient t) /\
    (forall c, inside c -> M c == sum (fun t => coefficient t * ones (holds t) c) terms).

  (* P holds of the count of every line in every term. *)
  Definition always terms (P : line -> Q -> Prop) := forall t l, In t terms -> is_line l -> P l (count t l).
  (* P holds of x if the line is a row. Nothing is asked of a column. *)
  Definition in_rows (P : Q -> Prop) l x := match l with Row _ => P x | Column _ => True end.

  (* Each kind includes those before it: permutations, total maps, partial maps, and any 0/1 matrices. *)
  Definition of_kind k terms :=
    match k with
    | Permutations => m = n /\ always terms (fun _ x => x == 1)
    | Deterministic => always terms (in_rows (fun x => x == 1))
    | Semideterministic => always terms (in_rows (fun x => x <= 1))
    | Relation => True
    end.

  Definition of_class k M :=
    match k with
    | DoublyStochastic => forall l, is_line l -> line_sum M l == 1
    | Stochastic => forall l, is_line l -> in_rows (fun x => x == 1) l (line_sum M l)
    | General => True
    end.

  (* No decomposition of the kind, with rational coefficients, has fewer terms than the bound. *)
  Definition needs M k bound := forall terms, decomposes terms M -> of_kind k terms -> (bound <= size terms)%Z.

  Definition lottery terms M :=
    sum coefficient terms == 1 /\
    always terms (fun l x => x == inject_Z (Qfloor (line_sum M l)) \/ x == inject_Z (Qceiling (line_sum M l))).

  Definition conflict_free terms := always terms (fun _ x => x <= 1).
  (* The total is the largest line sum, and no conflict-free decomposition has a smaller total. *)
  Definition shortest_schedule terms M :=
    conflict_free terms /\
    (exists l, is_line l /\ line_sum M l == sum coefficient terms) /\
    (forall l, is_line l -> line_sum M l <= sum coefficient terms) /\
    (forall other, decomposes other M -> conflict_free other -> sum coefficient terms <= sum coefficient other).
End Shape.

(** * What a certificate holds *)

Definition name := list string. (* The rest of a line, as written, cut at its spaces. *)
Definition rows := list (positive * list (positive * Q)). (* Each row's number, with its columns and values. *)
Inductive change := Select (i : positive) (target : option positive) | Put (present : bool) (c : cell).
(* [empties], the names and the two lines of [stated_bound] are only spelled. Nothing is claimed about them. *)
Record step := { amount : Q; changes : list change; empties : list cell }.
Record summary := { stated_terms : Z; stated_total : Q; stated_kind : kind; stated_deviation : Q }.
Record block := { symbol : name; original_rows : rows; scale : positive; matrix_rows : rows;
                  steps : list step; stated_bound : option (Z * line * line); stated : summary }.
Inductive format :=
  | Format1 (n : positive) (state_names : list name)
  | Format2 (m n : positive) (row_names column_names : list name).
Record certificate := { version : format; rule : string; blocks : list block; stated_class : class }.

Definition shape f := match f with Format1 n _ => (n, n) | Format2 m n _ _ => (m, n) end.
Definition same (c d : cell) := ((fst c =? fst d) && (snd c =? snd d))%positive.
(* A cell that is not listed is 0. One that is listed twice, which the format forbids, would be the sum. *)
Definition listed (r : rows) : matrix :=
  fun c => sum (fun '(i, row) => sum (fun '(j, value) => if same c (i, j) then value else 0) row) r.
Definition matrix_of b : matrix := fun c => listed (matrix_rows b) c / inject_Z (Zpos (scale b)).
Definition original_of b : matrix := match original_rows b with [] => matrix_of b | r => listed r end.

(* The first step starts from no cell. Each step makes its changes and is then one term. *)
Definition changed (held : cell -> bool) change : cell -> bool := fun c =>
  match change with
  | Select i (Some j) => if fst c =? i then snd c =? j else held c
  | Select i None => if fst c =? i then false else held c
  | Put present d => if same c d then present else held c
  end%positive.
Fixpoint terms_after (scale : positive) held steps : list term :=
  match steps with
  | [] => []
  | s :: later => let now := fold_left changed (changes s) held in
      {| coefficient := amount s / inject_Z (Zpos scale); holds := now |} :: terms_after scale now later
  end.
Definition terms_of b := terms_after (scale b) (fun _ => false) (steps b).

(** * What is true of a valid certificate *)

(* What the checker reports about a block, beyond what the block states. *)
Record findings := { lower_bound : Z; within_marcus_ree : bool; is_lottery : bool; is_schedule : bool }.

(* The candidate a has the property, and no earlier one has. *)
Definition first_that {A} (P : A -> Prop) (candidates : list A) a :=
  P a /\ exists before after, candidates = before ++ a :: after /\ forall b, In b before -> ~ P b.

(* M, original, terms and s only abbreviate. Every field below holds of every block. *)
Record true_block m n (rule : string) (tolerance : Q) b found
    (M := matrix_of b) (original := original_of b) (terms := terms_of b) (s := stated b) : Prop := {
  sum_is_exact : decomposes m n terms M;
  nothing_outside :
    forall c, ~ inside m n c -> M c == 0 /\ original c == 0 /\ forall t, In t terms -> holds t c = false;
  terms_as_stated : size terms = stated_terms s;
  total_as_stated : sum coefficient terms == stated_total s;
  kind_as_stated : first_that (fun k => of_kind m n k terms)
                     [Permutations; Deterministic; Semideterministic; Relation] (stated_kind s);
  deviation_as_stated : (forall c, Qabs (original c - M c) <= stated_deviation s) /\
                        (exists c, Qabs (original c - M c) == stated_deviation s);
  within_tolerance : stated_deviation s <= tolerance;
  no_new_entries : forall c, original c <= 0 -> M c == 0;
  none_has_fewer : needs m n M (stated_kind s) (lower_bound found);
  bound_as_stated : forall bound l1 l2, stated_bound b = Some (bound, l1, l2) -> (bound <= lower_bound found)%Z;
  marcus_ree : within_marcus_ree found = true <->
               stated_kind s = Permutations /\ (size terms <= Zpos n * Zpos n - 2 * Zpos n + 2)%Z;
  lottery_holds : rule = "lottery"%string \/ is_lottery found = true -> lottery m n terms M;
  schedule_holds : rule = "schedule"%string \/ is_schedule found = true -> shortest_schedule m n terms M }.

Definition true_certificate tolerance c (found : list findings) :=
  let (m, n) := shape (version c) in
  blocks c <> [] /\ Forall2 (true_block m n (rule c) tolerance) (blocks c) found /\
  first_that (fun k => forall b, In b (blocks c) -> of_class m n k (matrix_of b))
    [DoublyStochastic; Stochastic; General] (stated_class c).

(** * How it is spelled *)

Section Spelling.
  Local Open Scope string_scope.
  Definition decimal p := DecimalString.NilEmpty.string_of_uint (Pos.to_uint p). (* No leading zero. *)
  Definition integer z := match z with Z0 => "0" | Zpos p => decimal p | Zneg p => "-" ++ decimal p end.
  Definition cell_word (c : cell) := decimal (fst c) ++ ":" ++ decimal (snd c).
  Definition change_word change :=
    match change with
    | Select i (Some j) => cell_word (i, j)
    | Select i None => decimal i ++ ":-"
    | Put present c => (if present then "+" else "-") ++ cell_word c
    end.
  Definition kind_word k :=
    match k with Permutations => "permutation" | Deterministic => "deterministic"
               | Semideterministic => "semideterministic" | Relation => "relation" end.
  Definition class_word k :=
    match k with DoublyStochastic => "doubly_stochastic" | Stochastic => "stochastic" | General => "general" end.

  (* A field is the set of the words that may stand in one place. *)
  Definition field := string -> Prop.
  Definition number (q : Q) : field := fun w =>
    Qden q = 1%positive /\ w = integer (Qnum q) \/ Qnum q <> 0%Z /\ w = integer (Qnum q) ++ "/" ++ decimal (Qden q).
  Definition entry (e : positive * Q) : field := fun w => exists v, w = decimal (fst e) ++ ":" ++ v /\ number (snd e) v.
  Definition words : list string -> list field := map eq.

  Local Open Scope list_scope.
  Definition name_line key (text : name) := words (key :: text).
  Definition row_line key (r : positive * _) := words [key; decimal (fst r)] ++ map entry (snd r).
  Definition step_line s := eq "step" :: number (amount s) :: words (map change_word (changes s) ++
    match empties s with [] => [] | emptied => "empties" :: map cell_word emptied end).
  Definition line_words l := match l with Row i => ["row"; decimal i] | Column j => ["column"; decimal j] end.
  Definition bound_line '(bound, l1, l2) := words ("bound" :: integer bound :: line_words l1 ++ line_words l2).
  Definition done_line s := words ["done"; "terms"; integer (stated_terms s); "total"] ++ number (stated_total s) ::
    words ["kind"; kind_word (stated_kind s); "deviation"] ++ [number (stated_deviation s)].
  Definition block_lines b :=
    name_line "symbol" (symbol b) :: map (row_line "original") (original_rows b) ++
    words ["scale"; decimal (scale b)] :: map (row_line "row") (matrix_rows b) ++ map step_line (steps b) ++
    match stated_bound b with Some bound => [bound_line bound] | None => [] end ++ [done_line (stated b)].
  Definition certificate_lines c :=
    let ending := ["symbols"; integer (size (blocks c)); "class"; class_word (stated_class c)] in
    match version c with
    | Format1 n names =>
        map words [["semidet-certificate"; "1"]; ["rule"; rule c]; ["states"; decimal n]] ++
        map (name_line "state") names ++ flat_map block_lines (blocks c) ++
        [words (["end"; "states"; decimal n] ++ ending)]
    | Format2 m n row_names column_names =>
        map words [["semidet-certificate"; "2"]; ["rule"; rule c]; ["rows"; decimal m]; ["columns"; decimal n]] ++
        map (name_line "row-name") row_names ++ map (name_line "column-name") column_names ++
        flat_map block_lines (blocks c) ++ [words (["end"; "rows"; decimal m; "columns"; decimal n] ++ ending)]
    end.

  (* The pieces between separators: [pieces " " "a b "] is ["a"; "b"; ""]. *)
  Fixpoint pieces (separator : ascii) text : list string :=
    match text with
    | "" => [""]
    | String a rest => let later := pieces separator rest in
        if Ascii.eqb a separator then "" :: later else String a (hd "" later) :: tl later
    end.
  Fixpoint without_final_CR text :=
    match text with
    | "" => ""
    | String a rest => if text =? String "013" "" then "" else String a (without_final_CR rest)
    end.
  Definition fills : list field -> list string -> Prop := Forall2 (fun (f : field) word => f word).
  (* Each line ends in LF or CR LF, which are the bytes 10 and 13, and its words fill the fields in their order. *)
  Definition spells (bytes : string) c := exists lines, pieces "010" bytes = lines ++ [""] /\
    Forall2 (fun fields text => fills fields (pieces " " (without_final_CR text))) (certificate_lines c) lines.
End Spelling.
