(** The checks of a covering's claim that need no block: its lists, and the shape of its rows. *)

From FCPipe Require Export CheckCovering.

(** No nonFC row has room for as many sets as a list of L_F asks for. *)
Definition check_l_f (nonfc_rows : list (list N)) (l_f : list (list nat)) : bool :=
  forallb (fun R => let room := list_of (closure R) in
                    forallb (fun L => negb (within L room)) l_f) nonfc_rows.

(** Whether the region is all families. *)
Definition is_whole (c : covering) : bool := within (list_of (nonempty_sets (dimension c))) (bound c).

(** The format asks for this, although soundness does not. *)
Definition lists_are_possible (c : covering) : bool :=
  let all := list_of (subsets (dimension c)) in
  (hd 0 (bound c) =? 0) && forallb (fun L => within L all) (bound c :: fc_lists c ++ nonfc_lists c).

Definition check_claim (fc_rows nonfc_rows : list (list N)) (c : covering) : bool :=
  lists_are_possible c &&
  forallb (lies_on (dimension c)) fc_rows && forallb (lies_on (dimension c)) nonfc_rows &&
  forallb (fun R => negb (mem ∅ R)) fc_rows && check_l_f nonfc_rows (fc_lists c).

(** * Soundness *)

Lemma count_embeds n F R k : NoDup F -> embeds n F R -> count k F <= count k (closure R).
Proof.
  intros Distinct (f & g & [Inverse _] & Sub). rewrite <- (count_images f g) by assumption.
  apply count_incl; [now apply (images_distinct Inverse) |]. intros A HA. now apply in_closure_iff, Sub.
Qed.

Record claim_holds (fc_rows nonfc_rows : list (list N)) (c : covering) := {
  fc_rows_on : forall R, In R fc_rows -> Forall (below (dimension c)) R;
  nonfc_rows_on : forall R, In R nonfc_rows -> Forall (below (dimension c)) R;
  fc_rows_nonempty : forall R, In R fc_rows -> ~ In ∅ R;
  above_no_row : forall L F, In L (fc_lists c) -> NoDup F -> at_least L F ->
    ~ in_row (dimension c) nonfc_rows F;
}.

Theorem check_claim_sound fc_rows nonfc_rows c :
  check_claim fc_rows nonfc_rows c = true -> claim_holds fc_rows nonfc_rows c.
Proof.
  unfold check_claim, check_l_f. rewrite !andb_true_iff, !forallb_forall.
  intros [[[[_ FC] NonFC] Nonempty] Lists]. split; try (intros; apply lies_on_spec; auto; fail).
  - intros R HR%Nonempty%negb_true_iff H%mem_spec. congruence.
  - intros L F HL Distinct Many (R & HR%Lists & Embeds). rewrite forallb_forall in HR.
    apply HR, negb_true_iff, not_true_iff_false in HL. apply HL, within_spec. intros k.
    rewrite nth_list_of, (Many k). eauto using count_embeds.
Qed.

(** In a whole region, the distinct non-empty sets of any family are within the bound. *)
Theorem is_whole_sound c F :
  is_whole c = true -> Forall (below (dimension c)) F ->
  exists G, NoDup G /\ incl G F /\ at_most (bound c) G /\ F ⊑ G.
Proof.
  unfold is_whole. rewrite within_spec, Forall_forall. intros Whole Below.
  exists (nodup N.eq_dec (without ∅ F)). repeat split.
  - apply NoDup_nodup.
  - now intros A []%nodup_In%in_without.
  - intros k. rewrite <- Whole, nth_list_of. apply count_incl; [apply NoDup_nodup |].
    intros A []%nodup_In%in_without. apply in_nonempty_sets. auto.
  - intros A HA. destruct (N.eq_dec ∅ A) as [<- |]; [constructor |].
    now apply spans_in, nodup_In, in_without.
Qed.
