(** The paper's general results, for any number of points, in the words of Statement.v. *)

From FCPipe Require Import Bridge NonFCCriterion WeightCriterion.

(** * Invariance *)

Theorem FC_generated F G : F ≼ G -> FC F -> FC G.
Proof. rewrite !FC_iff, spanned_iff. apply fc_spanned. Qed.

Corollary FC_superfamily F G : F ⊆ G -> FC F -> FC G.
Proof. intros H. apply FC_generated. intros A. auto using member_in_closure. Qed.

Corollary FC_closure F C : (forall A, A ∈ C <-> in_closure A F) -> FC C <-> FC F.
Proof.
  intros H. split; [apply FC_generated | apply FC_superfamily]; intros A HA.
  - right. now apply H.
  - now apply H, member_in_closure.
Qed.

Theorem FC_relabel f F : bijection f -> FC (relabel f F) <-> FC F.
Proof.
  intros [g Inverse]. rewrite !FC_iff, masks_relabel. split; [| now apply (fc_images f g)].
  intros H%(fc_images g f); [now rewrite (images_inverse Inverse) in H | now apply inverse_sym].
Qed.

(** * Covering decides *)

Theorem FC_covered_FC rows F : (forall R, In R rows -> FC R) -> FC_covered rows F -> FC F.
Proof.
  intros Rows (R & f & HR & Bijection & Sub).
  apply (FC_generated (relabel f R)); [intros A | apply FC_relabel]; auto.
Qed.

Theorem nonFC_covered_nonFC rows F :
  (forall R, In R rows -> ~ FC R) -> nonFC_covered rows F -> ~ FC F.
Proof.
  intros Rows (R & f & HR & Bijection & Sub) HF.
  apply (Rows R HR), (FC_relabel f), (FC_generated F); auto.
  intros A. auto using member_in_closure.
Qed.

Corollary covered_decides fc_rows nonfc_rows F :
  (forall R, In R fc_rows -> FC R) -> (forall R, In R nonfc_rows -> ~ FC R) ->
  covered fc_rows nonfc_rows F -> FC F <-> FC_covered fc_rows F.
Proof.
  intros Yes No Covered. split; [| now apply FC_covered_FC].
  destruct Covered as [| H%nonFC_covered_nonFC]; tauto.
Qed.

(** * Poonen's criteria *)

Definition is_extension (F E : family) :=
  distinct E /\ union_closed E /\ (forall A B, A ∈ E -> B ∈ F -> (A ++ B) ∈ E) /\
  incl (concat E) (concat F).

Lemma is_extension_iff F E : is_extension F E <-> extension (masks F) (masks E).
Proof.
  unfold is_extension, incl. rewrite distinct_iff, union_closed_iff, absorbs_iff.
  setoid_rewrite point_iff. setoid_rewrite (has_union_of (masks E)). split.
  - intros (? & ? & ? & ?). split; eauto.
  - intros []. repeat split; auto. intros a (? & ? & ?). eauto.
Qed.

Open Scope Z_scope.

Definition excess (a : nat) (E : family) : Z := 2 * Z.of_nat (frequency a E) - Z.of_nat (length E).

(** The sum over [E] of w(A) - w(⋃F ∖ A), gathered point by point. *)
Definition total_share (w : nat -> N) (F E : family) : Z :=
  sum (fun a => Z.of_N (w a) * excess a E) (nodup Nat.eq_dec (concat F)).

Theorem theorem_1 F w :
  (exists a, In a (concat F) /\ w a <> 0%N) ->
  (forall E, is_extension F E -> 0 <= total_share w F E) ->
  FC F.
Proof.
  setoid_rewrite point_iff. intros Positive Shares. apply FC_iff, vfc_fc, (weight_criterion _ _ w Positive).
  intros E. induction E as [E] using all_families. intros H%is_extension_iff%Shares _.
  rewrite share_balance, (sum_same _ _ (nodup Nat.eq_dec (concat F))).
  - erewrite sum_ext; [exact H |]. intros. simpl. now rewrite balance_masks.
  - apply points_distinct.
  - apply NoDup_nodup.
  - intros a. now rewrite in_points, nodup_In, point_iff.
Qed.

Theorem theorem_2 F (terms : list (N * family)) :
  (forall c E, In (c, E) terms -> is_extension F E) ->
  (forall a, In a (concat F) -> sum (fun '(c, E) => Z.of_N c * excess a E) terms < 0) ->
  ~ FC F.
Proof.
  intros Extensions Rare. rewrite FC_nothing_barred, V_FC_iff.
  apply (nonfc_criterion [] _ (map (fun '(c, E) => (c, masks E)) terms)); [easy | |].
  - intros ? ? ([c E] & [= <- <-] & H)%in_map_iff. split; [apply is_extension_iff; eauto | easy].
  - intros a H%point_iff%Rare. unfold combined_balance. rewrite sum_map.
    erewrite sum_ext; [exact H |]. intros [c E] _. now rewrite balance_masks.
Qed.
