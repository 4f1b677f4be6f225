(** What a successful run of the checkers of rows and coverings proves, in the words of Statement.v. *)

From FCPipe Require Export CheckNonFC CheckLists Bridge.
Open Scope nat_scope.

(** Proves [check = true] by running [check] once, in the kernel, at [Qed]. *)
Ltac run := vm_cast_no_check (eq_refl true).

Theorem fc_row_sound core_points weights tree F :
  check_fc (masks F) core_points weights tree = true -> FC F.
Proof. rewrite FC_iff. apply check_fc_sound. Qed.

Theorem nonfc_row_sound terms F : check_nonfc (masks F) terms = true -> ~ FC F.
Proof. rewrite FC_iff. apply check_nonfc_sound. Qed.

Theorem vfc_row_sound core_points weights tree F barred :
  check_vfc (masks barred) (masks F) core_points weights tree = true -> V_FC F barred.
Proof. rewrite V_FC_iff. apply check_vfc_sound. Qed.

Theorem nonvfc_row_sound terms F barred :
  check_nonvfc (masks barred) (masks F) terms = true -> ~ V_FC F barred.
Proof. rewrite V_FC_iff. apply check_nonvfc_sound. Qed.

Lemma all_rows {T} (P : T -> Prop) parts :
  Forall (Forall P) parts -> forall R, In R (concat parts) -> P R.
Proof. now rewrite <- Forall_concat, Forall_forall. Qed.

Theorem whole_region c : is_whole c = true -> forall F, over (dimension c) F -> in_region (bound c) F.
Proof. intros Whole F Over%over_iff. now apply in_region_iff, is_whole_sound. Qed.

Section Classification.
  Variables (fc_rows nonfc_rows : list family) (c : covering).
  Let n := dimension c.
  Let fcs := map masks fc_rows.
  Let nonfcs := map masks nonfc_rows.

  (** All that the checkers establish about a covering, on masks. *)
  Definition accepted_covering := claim_holds fcs nonfcs c /\ covers fcs nonfcs c.

  Theorem covering_sound blocks :
    check_claim fcs nonfcs c && check_blocks (numbered fcs) (numbered nonfcs) c [Start] blocks = true ->
    accepted_covering.
  Proof.
    intros [?%check_claim_sound Blocks%check_blocks_sound]%andb_prop; [now split | apply owes_start].
  Qed.

  Record classification := {
    region_covered : forall F, over n F -> in_region (bound c) F -> covered fc_rows nonfc_rows F;
    above_l_f : forall L L' F, In L (fc_lists c) -> L ⪯ L' -> partitioned L' F ->
      over n F -> in_region (bound c) F -> FC_covered fc_rows F;
    below_l_n : forall L L' F, In L (nonfc_lists c) -> L' ⪯ L -> partitioned L' F ->
      over n F -> in_region (bound c) F -> nonFC_covered nonfc_rows F;
  }.

  Lemma covers_region F :
    covers fcs nonfcs c -> over n F -> in_region (bound c) F ->
    (has_row n fcs (masks F) /\ forall L, In L (nonfc_lists c) -> ~ at_most L (masks F)) \/
    in_row n nonfcs (masks F).
  Proof.
    intros Covers Over%over_iff (G & Distinct & Sub & Bound & Spans)%in_region_iff.
    destruct (Covers G) as [[Row Lists] | Row]; eauto using incl_Forall; [left; split | right].
    - revert Row. now apply has_row_embeds, embeds_spanned, spanned_incl.
    - intros L HL Few. apply (Lists L HL). intros k. rewrite <- (Few k). now apply count_incl.
    - revert Row. now apply in_row_embeds, embeds_spanned.
  Qed.

  Theorem classification_sound : accepted_covering -> classification.
  Proof.
    intros [[_ _ Nonempty Above] Covers]. split.
    - intros F Over Region. destruct (covers_region F Covers Over Region) as [[] |];
        [left; eapply to_FC_covered | right; eapply to_nonFC_covered]; eassumption.
    - intros L L' F HL Many [Distinct Count]%partitioned_iff Over Region.
      destruct (covers_region F Covers Over Region) as [[] | Row]; [eapply to_FC_covered; eassumption |].
      apply (Above L) in Row; try easy. intros k. now rewrite Count.
    - intros L L' F HL Few [_ Count]%partitioned_iff Over Region.
      destruct (covers_region F Covers Over Region) as [[_ Lists] |]; [| eapply to_nonFC_covered; eassumption].
      destruct (Lists L HL). intros k. now rewrite Count.
  Qed.
End Classification.

Arguments region_covered {_ _ _}.
Arguments above_l_f {_ _ _}.
Arguments below_l_n {_ _ _}.
