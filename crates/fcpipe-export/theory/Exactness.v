(** What the checkers of exactness prove together, in the words of Statement.v. *)

From FCPipe Require Export Soundness CheckDistinct CheckExtremal CheckTight.
From FCPipe Require Theory.
Open Scope nat_scope.

Record exactness := Exactness { examples : list entry; under_hints : list hint; over_hints : list hint }.

Definition check_exact (fc_rows nonfc_rows : list (list N)) (c : covering) (e : exactness) : bool :=
  let n := dimension c in
  let fcs := numbered fc_rows in
  is_whole c && check_tight fcs nonfc_rows c (examples e) &&
  check_minimal n fc_rows (numbered nonfc_rows) (under_hints e) &&
  check_maximal n nonfc_rows fcs (over_hints e) &&
  check_distinct n fc_rows && check_distinct n nonfc_rows.

Lemma ordered_pairs_map {T U} (f : T -> U) (P : T -> T -> Prop) (Q : U -> U -> Prop) l :
  (forall x y, Q (f x) (f y) -> P x y) -> ForallOrdPairs Q (map f l) -> ForallOrdPairs P l.
Proof.
  intros H. induction l; inversion 1 as [| ? ? First]; constructor; auto.
  rewrite Forall_map in First. revert First. apply Forall_impl. auto.
Qed.

Lemma not_isomorphic n rows :
  check_distinct n (map masks rows) = true -> (forall R, In R (map masks rows) -> Forall (below n) R) ->
  ForallOrdPairs (fun R R' => ~ isomorphic R R') rows.
Proof.
  intros Checked Below. apply check_distinct_sound in Checked; [| easy].
  revert Checked. apply ordered_pairs_map. intros F G. now rewrite isomorphic_iff.
Qed.

Lemma has_list_iff n L F : over n F /\ partitioned L F <-> has_list n L (masks F).
Proof. now rewrite over_iff, partitioned_iff. Qed.

Lemma list_on_iff n L : list_on n L <-> within L (list_of (nonempty_sets n)) = true.
Proof.
  split.
  - intros (Zero & F & (Below & Distinct & Count)%has_list_iff). apply within_spec. intros k.
    rewrite nth_list_of, <- Count. apply count_incl; [easy |]. rewrite Forall_forall in Below.
    intros A HA. apply in_nonempty_sets. split; [auto | intros <-].
    apply in_split in HA as (? & ? & E). now rewrite <- Count, E, count_insert, Nat.add_1_r in Zero.
  - intros Top. split.
    + apply Nat.le_0_r. rewrite (proj1 (within_spec _ _) Top), nth_list_of, count_none; [easy |].
      now intros A [_ ?]%in_nonempty_sets ?%card_zero.
    + destruct (fill_up n L []) as (F & HF & _); auto using NoDup_nil, incl_nil_l.
      { intros k. apply Nat.le_0_l. }
      induction F as [F] using all_families. exists F. now apply has_list_iff.
Qed.

(** What L_F and L_N have in common, for the order [le] that [test] decides. *)
Lemma to_least_lists n (le : list nat -> list nat -> Prop) (P : family -> Prop) lists :
  check_lists n lists = true ->
  (forall L L', le L L' -> within L L' = true \/ within L' L = true) ->
  (forall L L' F, In L lists -> le L L' -> over n F -> partitioned L' F -> P F) ->
  (forall L, within L (list_of (nonempty_sets n)) = true ->
     (exists L', In L' lists /\ le L' L) \/ exists F, has_list n L (masks F) /\ ~ P F) ->
  least_lists n le P lists.
Proof.
  intros [Possible Pairs%incomparable_sound]%andb_prop Order Enough Needed.
  rewrite forallb_forall in Possible. split; [| split].
  - intros L HL. now apply list_on_iff, Possible.
  - rewrite <- (map_id lists) in Pairs. revert Pairs. apply ordered_pairs_map.
    intros L L' []. now split; intros [|]%Order.
  - intros L [| (F & []%has_list_iff & Not)]%list_on_iff%Needed.
    + split; [easy |]. intros (L' & ? & ?) F. eauto.
    + split; [intros All; destruct Not; auto | intros (L' & ? & ?) F'; eauto].
Qed.

Section Exactness.
  Variables (fc_rows nonfc_rows : list family) (c : covering) (e : exactness).
  Let n := dimension c.
  Let fcs := map masks fc_rows.
  Let nonfcs := map masks nonfc_rows.
  Hypotheses (FCRows : forall R, In R fc_rows -> FC R) (NonFCRows : forall R, In R nonfc_rows -> ~ FC R).
  Hypothesis Accepted : accepted_covering fc_rows nonfc_rows c.

  Let fc_masks := fc_rows_masks _ FCRows.
  Let nonfc_masks := nonfc_rows_masks _ NonFCRows.

  Lemma minimal_rows :
    is_whole c = true -> check_minimal n fcs (numbered nonfcs) (under_hints e) = true ->
    check_distinct n fcs = true -> one_of_each_class (minimal_FC n) fc_rows.
  Proof.
    intros Whole Minimal Distinct. destruct Accepted as [[Below _ _ _] Covers].
    split; [| split; [| now apply (not_isomorphic n)]].
    - intros R HR. pose proof (in_map masks _ _ HR). repeat split; [now apply over_iff, Below | auto |].
      intros G. rewrite !spanned_iff, FC_iff. eauto using check_minimal_sound.
    - intros F (Over & FC%FC_iff & Least).
      destruct (covers_region _ _ _ F Covers Over (whole_region c Whole F Over)) as [[Row _] | Row];
        [| now apply (in_row_not_fc _ _ _ nonfc_masks) in Row].
      destruct Row as (? & (R & <- & HR)%in_map_iff & f & g & [Inverse _] & Sub).
      rewrite <- masks_relabel, <- spanned_iff in Sub. assert (bijection f) by now exists g.
      exists R. split; [easy |]. exists f. repeat split; auto.
      apply Least, Theory.FC_relabel; auto.
  Qed.

  Lemma maximal_rows :
    is_whole c = true -> check_maximal n nonfcs (numbered fcs) (over_hints e) = true ->
    check_distinct n nonfcs = true -> one_of_each_class (maximal_nonFC n) nonfc_rows.
  Proof.
    intros Whole Maximal Distinct. destruct Accepted as [[_ Below _ _] Covers].
    split; [| split; [| now apply (not_isomorphic n)]].
    - intros R HR. pose proof (in_map masks _ _ HR). repeat split; [now apply over_iff, Below | auto |].
      intros G. rewrite !spanned_iff, FC_iff, over_iff. eauto using check_maximal_sound.
    - intros F (Over & NonFC & Greatest). rewrite FC_iff in NonFC.
      destruct (covers_region _ _ _ F Covers Over (whole_region c Whole F Over)) as [[Row _] | Row];
        [now apply (has_row_fc _ _ _ fc_masks) in Row |].
      destruct Row as (? & (R & <- & HR)%in_map_iff & f & g & P & Sub%(spanned_transpose (proj1 P))).
      apply permutes_sym in P. rewrite <- masks_relabel, <- spanned_iff in Sub.
      assert (bijection g) by (exists f; apply P).
      exists R. split; [easy |]. exists g. repeat split; auto.
      apply Greatest; [| easy | rewrite Theory.FC_relabel; auto].
      rewrite over_iff, masks_relabel. now apply (below_images _ _ _ _ P), Below, in_map.
  Qed.

  Lemma tight_lists :
    is_whole c = true -> check_tight (numbered fcs) nonfcs c (examples e) = true ->
    tight n (fc_lists c) (nonfc_lists c).
  Proof.
    intros Whole Tight. destruct (classification_sound _ _ _ Accepted) as [_ Above Under].
    pose proof (fun L => check_tight_sound _ _ _ _ L Tight fc_masks nonfc_masks
                           (nonfc_rows_on _ _ _ (proj1 Accepted))) as Split.
    apply andb_prop in Tight as [[[[LF LN]%andb_prop _]%andb_prop _]%andb_prop _].
    split; apply to_least_lists; try easy; try (intros L L' ?%within_spec; auto; fail).
    - intros L L' F ? ? ? ?. eauto using Theory.FC_covered_FC, whole_region.
    - intros L [[(L' & ? & Le) | (F & HF)] _]%Split; [rewrite within_spec in Le; eauto | right].
      induction F as [F] using all_families. exists F. now rewrite FC_iff.
    - intros L L' F ? ? ? ?. eauto using Theory.nonFC_covered_nonFC, whole_region.
    - intros L [_ [(L' & ? & Le) | (F & HF)]]%Split; [rewrite within_spec in Le; eauto | right].
      induction F as [F] using all_families. exists F. rewrite FC_iff. tauto.
  Qed.

  Theorem exactness_sound :
    check_exact fcs nonfcs c e = true ->
    one_of_each_class (minimal_FC n) fc_rows /\ one_of_each_class (maximal_nonFC n) nonfc_rows /\
    tight n (fc_lists c) (nonfc_lists c).
  Proof.
    intros [[[[[? ?]%andb_prop ?]%andb_prop ?]%andb_prop ?]%andb_prop ?]%andb_prop.
    auto using minimal_rows, maximal_rows, tight_lists.
  Qed.
End Exactness.
