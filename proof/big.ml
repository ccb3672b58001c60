(* Zarith's integers, with the few operations that Extract.v needs in the form in which Coq defines them. *)
include Z

let twice x = add x x
let twice_plus_one x = succ (twice x)
let half x = shift_right x 1

let floor_div_rem a b =
  if equal b zero then (zero, a)
  else
    let quotient = fdiv a b in
    (quotient, sub a (mul quotient b))

exception Too_long

(* Only sums of fractions make numbers grow, and each is reduced here. This is about 80,000 digits. *)
let most_bits = 266_000

let gcd_and_cofactors a b =
  if Stdlib.( > ) (numbits b) most_bits then raise Too_long;
  let g = gcd a b in
  if equal g zero then (zero, (zero, zero)) else (g, (divexact a g, divexact b g))
