(** What a successful run of each checker proves, in the words of Statement.v. *)

From FCPipe Require Export CheckFC CheckNonFC CheckLists Bridge.
From FCPipe Require Theory.
Open Scope nat_scope.

(** Proves [check = true] by running [check] once, in the kernel, at [Qed]. *)
Ltac run := vm_cast_no_check (eq_refl true).

Theorem fc_row_sound weights tree F : check_fc (masks F) weights tree = true -> FC F.
Proof. rewrite FC_iff. apply check_fc_sound. Qed.

Definition swap (a b x : nat) : nat := if x =? a then b else if x =? b then a else x.

Lemma swap_bijection a b : bijection (swap a b).
Proof.
  exists (swap a b). intros x. enough (swap a b (swap a b x) = x) by easy. unfold swap.
  destruct (Nat.eqb_spec x a), (Nat.eqb_spec x b); subst; rewrite ?Nat.eqb_refl; try easy.
  - now destruct (Nat.eqb_spec b a).
  - now destruct (Nat.eqb_spec x a), (Nat.eqb_spec x b).
Qed.

Fixpoint swapped (swaps : list (nat * nat)) (F : family) : family :=
  match swaps with
  | nil => F
  | (a, b) :: rest => swapped rest (relabel (swap a b) F)
  end.

Definition listed_in (F : family) (A : Statement.set) : bool :=
  if in_dec (list_eq_dec Nat.eq_dec) A F then true else false.

(** A row with a core: the core is FC, and after some swaps of points it is a subfamily. *)
Theorem fc_core_sound core swaps (check : bool) (core_sound : check = true -> FC core) F :
  check && forallb (listed_in F) (swapped swaps core) = true -> FC F.
Proof.
  intros [Core%core_sound Listed]%andb_prop. apply (Theory.FC_superfamily (swapped swaps core)).
  - intros A (B & HB & Same). exists B. split; [| easy].
    rewrite forallb_forall in Listed. specialize (Listed B HB). unfold listed_in in Listed.
    now destruct in_dec.
  - clear - Core. revert core Core. induction swaps as [| [a b] rest IH]; intros core Core; [easy |].
    apply IH, Theory.FC_relabel; auto using swap_bijection.
Qed.

Theorem nonfc_row_sound terms F : check_nonfc (masks F) terms = true -> ~ FC F.
Proof. rewrite FC_iff. apply check_nonfc_sound. Qed.

Lemma all_rows {T} (P : T -> Prop) parts :
  Forall (Forall P) parts -> forall R, In R (concat parts) -> P R.
Proof. now rewrite <- Forall_concat, Forall_forall. Qed.

Theorem whole_region n l_max :
  check_whole n l_max = true -> forall F, over n F -> in_region l_max F.
Proof.
  intros Checked F Over%over_iff. apply in_region_iff.
  set (G := nodup N.eq_dec (remove N.eq_dec ∅ (masks F))).
  assert (Sub : incl G (masks F)) by now intros A []%nodup_In%in_remove.
  exists G. repeat split; [apply NoDup_nodup | easy | |].
  - apply (check_whole_sound n); [easy | apply NoDup_nodup | eauto using incl_Forall |].
    now intros H%nodup_In%remove_In.
  - intros A HA. destruct (N.eq_dec A ∅) as [-> |]; [constructor |].
    now apply spans_in, nodup_In, in_in_remove.
Qed.

Section Classification.
  Variables (fc_rows nonfc_rows : list family) (n : nat) (l_max : list nat).
  Variables (l_f l_n : list (list nat)).

  Record classification := {
    region_covered : forall F, over n F -> in_region l_max F -> covered fc_rows nonfc_rows F;
    above_l_f : forall L L' F, In L l_f -> L ⪯ L' -> partitioned L' F ->
      over n F -> in_region l_max F -> FC_covered fc_rows F;
    below_l_n : forall L L' F, In L l_n -> L' ⪯ L -> partitioned L' F ->
      over n F -> in_region l_max F -> nonFC_covered nonfc_rows F;
  }.

  Variable proof : list block.
  Let fcs := map masks fc_rows.
  Let nonfcs := map masks nonfc_rows.
  Let c := Covering n l_max proof.

  Definition check_classification : bool :=
    forallb (fun R => negb (mem ∅ R)) fcs && check_covering fcs nonfcs c &&
    check_l_f nonfcs l_f && check_l_n c l_n.

  Theorem classification_sound : check_classification = true -> classification.
  Proof.
    intros [[[Nonempty Covers]%andb_prop LF]%andb_prop LN]%andb_prop.
    assert (Cases : forall F, over n F -> in_region l_max F ->
      (FC_covered fc_rows F /\
       exists b, In b proof /\ at_least (label b) (masks F) /\ meets_fc b = true)
      \/ in_nonfc_row nonfcs (masks F)).
    { intros F Over%over_iff (G & Distinct & Sub & Bound & Spans)%in_region_iff.
      destruct (check_covering_sound _ _ _ Covers G)
        as [(Row & b & Hb & Label & Meets) | (R & HR & Row)];
        eauto using incl_Forall; [left; split | right].
      - apply to_FC_covered.
        + rewrite forallb_forall in Nonempty.
          intros R HR%Nonempty%negb_true_iff H%mem_spec. congruence.
        + revert Row. now apply has_fc_row_embeds, embeds_spanned, spanned_incl.
      - exists b. repeat split; auto. intros k. rewrite (Label k). now apply count_incl.
      - exists R. eauto using embeds_trans, embeds_spanned. }
    split.
    - intros F Over Region.
      destruct (Cases F Over Region) as [[] |]; [now left | right; now apply to_nonFC_covered].
    - intros L L' F HL Above [Distinct Count]%partitioned_iff Over Region.
      destruct (Cases F Over Region) as [[] | Row]; [easy |].
      apply (check_l_f_sound _ _ L _ LF) in Row; try easy. intros k. now rewrite Count.
    - intros L L' F HL Below [_ Count]%partitioned_iff Over Region.
      destruct (Cases F Over Region) as [(_ & b & Hb & Label & Meets) |];
        [| now apply to_nonFC_covered].
      apply (check_l_n_sound c l_n L b (masks F)) in Meets; try easy. intros k. now rewrite Count.
  Qed.
End Classification.

Arguments region_covered {_ _ _ _ _ _}.
Arguments above_l_f {_ _ _ _ _ _}.
Arguments below_l_n {_ _ _ _ _ _}.
