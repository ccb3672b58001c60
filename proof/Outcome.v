(* How a check ends, and notations with which a check reads as the list of its demands. *)
From Semidet Require Export Lists.

(* The file is wrong, or it is past a limit and gets no verdict. *)
Inductive objection := Invalid (flaw : string) | Refused (limit : string).
Inductive place := WholeFile | AtLine (k : Z) | InBlock (symbol : name).
Inductive outcome (A : Type) := Passed (result : A) | Failed (at_place : place) (why : objection).
Arguments Passed {A}.
Arguments Failed {A}.

Notation "'demand' test 'else' why ; rest" := (if test then rest else Failed WholeFile why)
  (at level 200, test at level 100, why at level 10, rest at level 200, only parsing).
Notation "'obtain' x := e 'else' why ; rest" := (match e with Some x => rest | None => Failed WholeFile why end)
  (at level 200, x pattern, e at level 100, why at level 10, rest at level 200, only parsing).
