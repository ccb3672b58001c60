(* Demands that names are JSON strings in UTF-8, distinct when decoded. This can only reject, so it needs no proof. *)
From Semidet Require Export Trie.
Local Open Scope Z_scope.

Definition between low high x := (low <=? x) && (x <=? high).

Fixpoint push_codes word done :=
  match word with EmptyString => done | String a rest => push_codes rest (code a :: done) end.
Definition codes (text : name) :=
  tl (reverse (fold_left (fun done word => push_codes word (code " " :: done)) text [])).

Definition hex_digit x :=
  if between (code "0") (code "9") x then Some (x - code "0")
  else if between (code "a") (code "f") x then Some (x - code "a" + 10)
  else if between (code "A") (code "F") x then Some (x - code "A" + 10) else None.
Definition hex := fold_left (fun sofar x => let? high := sofar in let? d := hex_digit x in Some (16 * high + d)).

Definition escapes := map (fun '(letter, meaning) => (code letter, code meaning))
  [("""", """"); ("\", "\"); ("/", "/"); ("b", "008"); ("f", "012"); ("n", "010"); ("r", "013"); ("t", "009")]%char.
Definition quote := code """".
Definition backslash := code "\".

Definition is_high := between 0xD800 0xDBFF.
Definition is_low := between 0xDC00 0xDFFF.

(* The code point of a leading byte's bits and its continuation bytes, unless a shorter form exists. *)
Definition code_point least bits following :=
  let x := fold_left (fun x byte => 64 * x + byte - 0x80) following bits in
  if forallb (between 0x80 0xBF) following && between least 0x10FFFF x && negb (is_high x || is_low x)
  then Some x else None.

(* The UTF-16 units up to the closing quote, last first. *)
Fixpoint decode (bytes done : list Z) : option (list Z) :=
  match bytes with
  | [] => None
  | x :: rest =>
      if x =? quote then if is_empty rest then Some done else None
      else if x =? backslash then
        match rest with
        | [] => None
        | letter :: rest =>
            match find (fun e => fst e =? letter) escapes, rest with
            | Some (_, meaning), _ => decode rest (meaning :: done)
            | None, a :: b :: c :: d :: rest =>
                if letter =? code "u" then let? u := hex [a; b; c; d] (Some 0) in decode rest (u :: done) else None
            | None, _ => None
            end
        end
      else if x <? 0x20 then None
      else if x <? 0x80 then decode rest (x :: done)
      else match rest, x <? 0xE0, x <? 0xF0 with
           | a :: rest, true, _ => let? u := code_point 0x80 (x - 0xC0) [a] in decode rest (u :: done)
           | a :: b :: rest, false, true => let? u := code_point 0x800 (x - 0xE0) [a; b] in decode rest (u :: done)
           | a :: b :: c :: rest, false, false =>
               let? u := code_point 0x10000 (x - 0xF0) [a; b; c] in
               decode rest (0xDC00 + u mod 1024 :: 0xD800 + (u - 0x10000) / 1024 :: done)
           | _, _, _ => None
           end
  end.

Fixpoint surrogates_pair (after_low : bool) backwards :=
  match backwards with
  | [] => negb after_low
  | u :: earlier => Bool.eqb (is_high u) after_low && surrogates_pair (is_low u) earlier
  end.

Definition decoded text :=
  match codes text with
  | x :: rest =>
      if x =? quote then let? units := decode rest [] in if surrogates_pair false units then Some units else None
      else None
  | [] => None
  end.

Fixpoint equal_units xs ys :=
  match xs, ys with [], [] => true | x :: xs, y :: ys => (x =? y) && equal_units xs ys | _, _ => false end.

Definition name_hash_base := 65599.
Definition name_hash_modulus := 16777213.

Fixpoint distinct_from (seen : trie (list (list Z))) (names : list name) :=
  match names with
  | [] => true
  | text :: later =>
      match decoded text with
      | None => false
      | Some units =>
          let key := Z.to_pos (fold_left (fun h u => (name_hash_base * h + u) mod name_hash_modulus) units 0) in
          negb (existsb (equal_units units) (get [] seen key)) && distinct_from (alter [] (cons units) seen key) later
      end
  end.

Definition good_names := distinct_from Leaf.
