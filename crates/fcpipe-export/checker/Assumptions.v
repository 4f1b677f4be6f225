(** The theorem and all that its proof assumes, and the extraction of the function that it is about. *)

From Coq Require Import ExtrOcamlBasic.
From FCPipe Require Import Claims.
From FCPipe Require Checker.

Theorem the_checker_is_sound :
  forall Source (next : Source -> Checker.item * Source) source s,
  Checker.check next source = Some s -> holds s.
Proof. exact Checker.check_sound. Qed.

Check the_checker_is_sound.
Print Assumptions the_checker_is_sound.

Extraction "verified.ml" Checker.check decode.
