(** The checkers for the lemma on L_F and L_N, and for a region that is everything. *)

From FCPipe Require Export CheckCovering.

(** No nonFC row has room for as many sets as a list of [l_f] asks for. *)
Definition check_l_f (nonfc_rows : list (list N)) (l_f : list (list nat)) : bool :=
  forallb (fun R => let room := list_of (closure R) in
                    forallb (fun L => negb (within L room)) l_f) nonfc_rows.

(** The induction meets no FC row below a list of [l_n]. *)
Definition check_l_n (c : covering) (l_n : list (list nat)) : bool :=
  forallb (fun b => forallb (fun L => negb (within (label b) L && meets_fc b)) l_n) (blocks c).

Definition check_whole (n : nat) (l_max : list nat) : bool :=
  within (list_of (remove N.eq_dec ∅ (subsets n))) l_max.

Lemma forallb_pairs {T U} (test : T -> U -> bool) l l' x y :
  forallb (fun x => forallb (fun y => negb (test x y)) l') l = true ->
  In x l -> In y l' -> test x y <> true.
Proof.
  rewrite forallb_forall. intros H Hx%H Hy. rewrite forallb_forall in Hx.
  apply Hx, negb_true_iff in Hy. congruence.
Qed.

Theorem check_l_f_sound nonfc_rows l_f L F :
  check_l_f nonfc_rows l_f = true -> In L l_f -> NoDup F -> at_least L F ->
  ~ in_nonfc_row nonfc_rows F.
Proof.
  intros Checked HL Distinct Many (R & HR & f & g & Inverse & Sub).
  apply (forallb_pairs _ _ _ R L Checked HR HL), within_spec. intros k.
  rewrite nth_list_of, (Many k), <- (count_images f g) by assumption.
  apply count_incl; [now apply (images_distinct Inverse) |].
  intros A HA. now apply in_closure_iff, Sub.
Qed.

Theorem check_l_n_sound c l_n L b F :
  check_l_n c l_n = true -> In L l_n -> at_most L F ->
  In b (blocks c) -> at_least (label b) F -> meets_fc b <> true.
Proof.
  intros Checked HL Few Hb Label Meets. apply (forallb_pairs _ _ _ b L Checked Hb HL).
  rewrite Meets, andb_true_r. apply within_spec. intros k. now rewrite (Label k).
Qed.

Theorem check_whole_sound n l_max F :
  check_whole n l_max = true -> NoDup F -> Forall (below n) F -> ~ In ∅ F -> at_most l_max F.
Proof.
  unfold check_whole. rewrite within_spec, Forall_forall. intros Checked Distinct Below Nonempty k.
  rewrite <- Checked, nth_list_of. apply count_incl; auto.
  intros A HA. apply in_in_remove; [congruence | apply in_subsets; auto].
Qed.
