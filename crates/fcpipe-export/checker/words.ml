(* The bytes of a certificate, as words and numbers. *)

exception Malformed of string

let source = ref stdin
let buffer = Bytes.create 65536
let filled = ref 0
let position = ref 0
let line = ref 1
let end_of_text = -1

let refill () =
  filled := input !source buffer 0 (Bytes.length buffer);
  position := 0;
  if !filled = 0 then end_of_text else Bytes.get_uint8 buffer 0

let[@inline] peek () = if !position < !filled then Bytes.get_uint8 buffer !position else refill ()
let[@inline] eat char = peek () = Char.code char && (incr position; true)
let[@inline] is_digit byte = 48 <= byte && byte <= 57
let[@inline] ends_word byte = byte = 32 || (9 <= byte && byte <= 13) || byte = 35 || byte = end_of_text

(* A word that has been read and not yet taken, or "". *)
let ahead = ref ""

let expected what =
  if !ahead = "" && peek () = end_of_text then raise (Malformed ("the text ends where " ^ what ^ " should be"))
  else raise (Malformed (Printf.sprintf "line %d: expected %s" !line what))

(* A comment ends at LF, VT, FF or CR, or after U+0085, U+2028 or U+2029. *)
let rec skip_comment recent =
  let byte = peek () in
  let is_over = recent land 0xFFFF = 0xC285 || recent land 0xFFFFFE = 0xE280A8 in
  if not (is_over || byte = end_of_text || (10 <= byte && byte <= 13)) then (
    incr position;
    skip_comment ((recent lsl 8) lor byte))

(* Moves to the start of the next word, and gives its first byte. *)
let rec next () =
  match peek () with
  | 32 | 9 | 11 | 12 | 13 -> incr position; next ()
  | 10 -> incr position; incr line; next ()
  | 35 -> skip_comment 0; next ()
  | byte -> byte

let letters = Buffer.create 64

(* The next word, which stays to be taken. No keyword or relabelling has 64 letters. *)
let peek_word () =
  if !ahead = "" then (
    ignore (next ());
    Buffer.clear letters;
    while not (ends_word (peek ()) || Buffer.length letters = 64) do
      Buffer.add_uint8 letters (peek ());
      incr position
    done;
    ahead := Buffer.contents letters);
  !ahead

let word () = let word = peek_word () in ahead := ""; word
let accept keyword = String.equal (peek_word ()) keyword && (ahead := ""; true)
let keyword word = if not (accept word) then expected ("`" ^ word ^ "`")

let rec more_digits what most value =
  let byte = peek () in
  if value > most then expected what
  else if is_digit byte then (incr position; more_digits what most ((10 * value) + byte - 48))
  else value

(* A number up to [most], which is below 2^58, inside a word. *)
let digits what most = if is_digit (peek ()) then more_digits what most 0 else expected what

(* Reads a whole word with [read]. *)
let whole what read =
  ignore (next ());
  let value = read () in
  if ends_word (peek ()) then value else expected what

let number what most =
  let value = if is_digit (next ()) then more_digits what most 0 else expected what in
  if ends_word (peek ()) then value else expected what
