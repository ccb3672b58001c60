(* semidet-proved CERT [--tolerance T]: gives a file's bytes to the extracted checker and prints its outcome.
   The loop in [read] and the call of [Proved.finish] are [accepts] in Soundness.v.
   [Checker] is never opened, so none of its names can hide one of OCaml's or Zarith's. *)

module Proved = Checker.Proved

let refuse message =
  prerr_endline ("error: " ^ message);
  exit 2

let most_heap_bytes = 4_000_000_000
let most_line_bytes = 16_000_000
let most_digits = 20_000

let read channel =
  let buffer = Bytes.create 65536 in
  let state = ref Proved.start and line_bytes = ref 0 and digits = ref 0 and length = ref 1 in
  while !length > 0 && not (Proved.stopped !state) do
    length := input channel buffer 0 (Bytes.length buffer);
    for i = 0 to !length - 1 do
      let byte = Bytes.get buffer i in
      (* These counts restart without a branch, which the processor would often guess wrong. *)
      line_bytes := (!line_bytes + 1) * Bool.to_int (byte <> '\n');
      digits := (!digits + 1) * Bool.to_int ('0' <= byte) * Bool.to_int (byte <= '9');
      if !line_bytes > most_line_bytes then refuse "a line has more than 16,000,000 bytes";
      if !digits > most_digits then refuse "a number has more than 20,000 digits";
      state := Proved.feed !state byte
    done
  done;
  !state

(* 3, 2/7, 0.1, .5, 1e-3 or 12.5%, exactly. *)
let tolerance_of text =
  let fraction = {|[0-9]+/0*[1-9][0-9]*|} in
  let decimal = {|\([0-9]+\.?[0-9]*\|\.[0-9]+\)\([eE][-+]?[0-9][0-9]?[0-9]?[0-9]?\)?|} in
  let number = Str.regexp ({|\(|} ^ fraction ^ {|\||} ^ decimal ^ {|\)\(%?\)|}) in
  if not (Str.string_match number text 0 && Str.match_end () = String.length text) then
    refuse (Printf.sprintf "%S is no tolerance; write a number such as 1e-6 or 1/1000" text);
  let value = Q.of_string (Str.matched_group 1 text) in
  let value = if Str.matched_group 4 text = "%" then Q.div value (Q.of_int 100) else value in
  { Checker.qnum = Q.num value; qden = Q.den value }

let text chars = String.of_seq (List.to_seq chars)
let rational (q : Checker.q) = Q.to_string (Q.make q.qnum q.qden)

(* A name is printed only in ASCII, so that it cannot move the cursor or pose as part of the verdict. *)
let name words =
  String.concat " " (List.rev (List.rev_map text words))
  |> String.to_seq
  |> Seq.flat_map (fun c -> String.to_seq (if ' ' <= c && c <= '~' then String.make 1 c else Char.escaped c))
  |> String.of_seq

let print_block (block : Checker.block) (found : Checker.findings) =
  let s = block.stated and say = Printf.printf in
  say "symbol %s: the matrix is exactly the sum of %s terms of the kind %s, with positive coefficients that total %s\n"
    (name block.symbol) (Z.to_string s.stated_terms) (text (Checker.kind_word s.stated_kind)) (rational s.stated_total);
  if Z.sign s.stated_deviation.qnum > 0 then say "  it differs from the original by %s\n" (rational s.stated_deviation);
  if s.stated_kind <> Relation then
    say "  no such sum has fewer than %s terms%s\n" (Z.to_string found.lower_bound)
      (if Big.equal found.lower_bound s.stated_terms then ", so this one is optimal" else "");
  if s.stated_kind = Permutations then
    say "  it is %s the Marcus-Ree bound\n" (if found.within_marcus_ree then "within" else "longer than");
  if found.is_lottery then say "  it is a lottery\n";
  if found.is_schedule then say "  it is a schedule, and none is shorter\n"

let report = function
  | Checker.Inl ((certificate : Checker.certificate), findings) ->
      let m, n = Checker.shape certificate.version in
      let repaired (block : Checker.block) = Z.sign block.stated.stated_deviation.qnum > 0 in
      Printf.printf "%s: %s by %s, class %s\n"
        (if List.exists repaired certificate.blocks then "valid_within_tolerance" else "valid")
        (Z.to_string m) (Z.to_string n) (text (Checker.class_word certificate.stated_class));
      List.iter2 print_block certificate.blocks findings;
      0
  | Checker.Inr ((place : Checker.place), (why : Checker.objection)) -> (
      let place =
        match place with
        | WholeFile -> ""
        | AtLine k -> "line " ^ Z.to_string k ^ ": "
        | InBlock symbol -> "symbol " ^ name symbol ^ ": "
      in
      match why with
      | Refused limit -> refuse (place ^ text limit)
      | Invalid flaw ->
          print_endline ("invalid: " ^ place ^ text flaw);
          1)

let run path tolerance =
  let tolerance = tolerance_of tolerance in
  let code = report (Proved.finish tolerance (read (if path = "-" then stdin else open_in_bin path))) in
  flush stdout;
  exit code

(* A larger minor heap would leave the cache. *)
let minor_words = 1 lsl 19

(* Most of what survives a minor collection lives to the end, so major ones wait until the heap is large. *)
let watch_memory () =
  let thrifty = Gc.get () in
  Gc.set { thrifty with minor_heap_size = minor_words; space_overhead = 1_000_000; allocation_policy = 0 };
  let look _ =
    let bytes = (Gc.quick_stat ()).heap_words * (Sys.word_size / 8) in
    if bytes > most_heap_bytes then refuse "the certificate needs more than 4 GB of memory";
    if bytes > most_heap_bytes / 4 then Gc.set { (Gc.get ()) with space_overhead = thrifty.space_overhead };
    None
  in
  Gc.Memprof.(start ~sampling_rate:1e-6 ~callstack_size:0 { null_tracker with alloc_minor = look; alloc_major = look })

let () =
  watch_memory ();
  try
    match Array.to_list Sys.argv with
    | [ _; path ] -> run path "0"
    | [ _; path; "--tolerance"; tolerance ] | [ _; "--tolerance"; tolerance; path ] -> run path tolerance
    | _ -> refuse "usage: semidet-proved CERT [--tolerance T]"
  with
  | Sys_error cause -> refuse cause
  | Big.Too_long -> refuse "a sum has a denominator of more than 40,000 digits"
  | Stack_overflow | Out_of_memory -> refuse "the certificate is too large for this machine's memory"
