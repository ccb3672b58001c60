(* Extraction to OCaml. Coq's integers become Zarith's, by the mappings below, which are trusted.
   Every other function on them is extracted from its definition. *)
From Semidet Require Import Soundness Meaning.
From Coq Require Import Extraction ExtrOcamlBasic ExtrOcamlString.

Extract Inductive positive => "Big.t" ["Big.twice_plus_one" "Big.twice" "Big.one"]
  "(fun odd even one p ->
      if Big.equal Big.one p then one () else if Big.is_odd p then odd (Big.half p) else even (Big.half p))".
Extract Inductive N => "Big.t" ["Big.zero" ""]
  "(fun zero positive n -> if Big.equal Big.zero n then zero () else positive n)".
Extract Inductive Z => "Big.t" ["Big.zero" "" "Big.neg"]
  "(fun zero positive negative z ->
      if Big.equal Big.zero z then zero () else if Big.lt Big.zero z then positive z else negative (Big.neg z))".

(* This is the only mapped function that is not from Coq's library, so its definition is confirmed here. *)
Goal forall p, Trie.is_odd p = Z.odd (Zpos p). Proof. now intros []. Qed.
Extract Inlined Constant Trie.is_odd => "Big.is_odd".

Extract Inlined Constant Pos.div2 => "Big.half".
Extract Inlined Constant Pos.succ => "Big.succ".
Extract Inlined Constant Pos.add => "Big.add".
Extract Inlined Constant Pos.mul => "Big.mul".
Extract Inlined Constant Pos.eqb => "Big.equal".
Extract Inlined Constant Pos.leb => "Big.leq".
Extract Inlined Constant Pos.ltb => "Big.lt".
Extract Inlined Constant Z.succ => "Big.succ".
Extract Inlined Constant Z.opp => "Big.neg".
Extract Inlined Constant Z.add => "Big.add".
Extract Inlined Constant Z.sub => "Big.sub".
Extract Inlined Constant Z.mul => "Big.mul".
Extract Inlined Constant Z.eqb => "Big.equal".
Extract Inlined Constant Zeq_bool => "Big.equal".
Extract Inlined Constant Z.leb => "Big.leq".
Extract Inlined Constant Z.ltb => "Big.lt".
Extract Constant Z.compare => "(fun x y -> if Big.equal x y then Eq else if Big.lt x y then Lt else Gt)".
Extract Inlined Constant Z.div_eucl => "Big.floor_div_rem".
Extract Inlined Constant Z.ggcd => "Big.gcd_and_cofactors".

Extract Inlined Constant Ascii.eqb => "Char.equal".
Extract Inlined Constant N_of_ascii => "Big.of_char".

Extraction Inline fst snd.
Extraction "checker.ml" Proved.start Proved.feed Proved.stopped Proved.finish shape kind_word class_word.
