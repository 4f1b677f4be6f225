(** The proofs of a level, packed as in Packing.v. Nothing here is trusted or proved. *)

From FCPipe Require Export Packing CheckLevels.
Local Open Scope uint63_scope.

(** A step has a word in [kinds]: 1 for [Count], 4 A + 2 for [Add], or 4 e + 3 for entry e. Its word
    in [maps] has the images of a relabelling, as a pointer has them, or else is 1.
    Backwards through the steps, an [Add] comes after both of its proofs. *)
Definition unpack_exclusions (kinds maps : words) : list exclusion :=
  fold_right (fun '(x, images) proofs =>
    match number (low_bits 2 x), proofs with
    | 1%N, _ => Count :: proofs
    | 2%N, with_A :: rest :: proofs => Add (number (lsr x 2)) with_A rest :: proofs
    | _, _ => Contains (Hint (number (lsr x 2)) (images_of_word images)) :: proofs
    end) [] (combine (pointers kinds) (pointers maps)).
