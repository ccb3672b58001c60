(* The operations that Extract.v puts in place of Coq's, on Zarith's integers. This file is trusted. *)
type t = Z.t

let zero = Z.of_int 0
let one = Z.of_int 1
let succ = Z.succ
let neg = Z.neg
let add = Z.add
let sub = Z.sub
let mul = Z.mul

(* Zarith stores every integer that fits as a plain [int]. Using that saves a call into C for each bit of an index. *)
let[@inline] is_small (x : t) = Obj.is_int (Obj.repr x)
let[@inline] small (x : t) : int = Obj.magic x
let[@inline] equal x y = if is_small x then x == y else Z.equal x y
let[@inline] leq x y = if is_small x && is_small y then small x <= small y else Z.leq x y
let[@inline] lt x y = if is_small x && is_small y then small x < small y else Z.lt x y
let[@inline] is_odd x = if is_small x then small x land 1 = 1 else Z.is_odd x
let[@inline] half x = if x == one then one else if is_small x then Z.of_int (small x asr 1) else Z.shift_right x 1
let twice x = add x x
let twice_plus_one x = succ (twice x)
let of_char c = Z.of_int (Char.code c)

let floor_div_rem a b =
  if equal b zero then (zero, a)
  else
    let quotient = Z.fdiv a b in
    (quotient, sub a (mul quotient b))

exception Too_long

(* Only sums of fractions make numbers grow, and each is reduced here. This is about 40,000 digits. *)
let most_bits = 133_000

let gcd_and_cofactors a b =
  if Z.numbits b > most_bits then raise Too_long;
  let g = Z.gcd a b in
  if equal g zero then (zero, (zero, zero)) else (g, (Z.divexact a g, Z.divexact b g))
