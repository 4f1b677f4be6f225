(** Each notion of Statement.v is its counterpart on masks. *)

From FCPipe Require Export Counts Permutations Statement.

Notation masks := (map mask).

Lemma masks_points F : masks (map points F) = F.
Proof. now rewrite map_map, (map_ext _ _ mask_points), map_id. Qed.

(** To prove something of all masks, prove it of the masks of all lists. *)
Lemma all_masks (P : N -> Prop) : (forall A, P (mask A)) -> forall A, P A.
Proof. intros H A. now rewrite <- mask_points. Qed.

Lemma all_families (P : list N -> Prop) : (forall F, P (masks F)) -> forall F, P F.
Proof. intros H F. now rewrite <- masks_points. Qed.

Lemma same_iff A B : same A B <-> mask A = mask B.
Proof.
  unfold same. setoid_rewrite <- has_mask. split; [apply has_iff | now intros ->].
Qed.

Lemma nil_iff A : A = [] <-> mask A = ∅.
Proof.
  split; [now intros -> |]. intros H%(same_iff A []).
  destruct A as [| a]; [easy |]. destruct (proj1 (H a)). now left.
Qed.

Lemma member_iff A F : A ∈ F <-> In (mask A) (masks F).
Proof.
  unfold member. rewrite in_map_iff. setoid_rewrite same_iff. split; intros (? & ? & ?); eauto.
Qed.

Lemma subfamily_iff F G : F ⊆ G <-> incl (masks F) (masks G).
Proof.
  unfold subfamily. setoid_rewrite member_iff. split; intros H A; [induction A using all_masks |]; auto.
Qed.

Lemma distinct_iff F : distinct F <-> NoDup (masks F).
Proof.
  induction F as [| A F IH]; [split; constructor |].
  simpl. rewrite NoDup_cons_iff, <- IH, <- member_iff. split.
  - inversion 1 as [| ? ? Fresh]. rewrite Forall_forall in Fresh.
    split; [intros (B & HB%Fresh & ?) |]; auto.
  - intros [Fresh ?]. constructor; auto. apply Forall_forall. intros B ? ?. apply Fresh. now exists B.
Qed.

Lemma absorbs_iff E F :
  (forall A B, A ∈ E -> B ∈ F -> (A ++ B) ∈ E) <-> absorbs (masks E) (masks F).
Proof.
  setoid_rewrite member_iff. setoid_rewrite mask_app.
  split; intros H A B; [induction A using all_masks; induction B using all_masks |]; auto.
Qed.

Lemma union_closed_iff F : union_closed F <-> closed (masks F).
Proof. apply absorbs_iff. Qed.

Lemma mask_concat F : mask (concat F) = union (masks F).
Proof. induction F; simpl; rewrite ?mask_app; congruence. Qed.

Lemma point_iff a F : In a (concat F) <-> has (union (masks F)) a = true.
Proof. now rewrite <- mask_concat, has_mask. Qed.

Lemma existsb_has a A : existsb (Nat.eqb a) A = has (mask A) a.
Proof. induction A; simpl; autorewrite with has; [| rewrite Nat.eqb_sym]; congruence. Qed.

Lemma balance_masks a F :
  balance a (masks F) = (2 * Z.of_nat (frequency a F) - Z.of_nat (length F))%Z.
Proof.
  unfold balance, frequency. induction F as [| A F IH]; [easy |].
  cbn [map sum filter]. rewrite IH, existsb_has. unfold sign. destruct has; cbn [length]; lia.
Qed.

Lemma incl_iff A X : incl A X <-> mask X ∩ mask A = mask A.
Proof.
  unfold incl. setoid_rewrite <- has_mask. split; [| intros <- a; by_cases].
  intros H. apply has_ext. intros a. specialize (H a). by_cases.
Qed.

Lemma outside_iff T X : (forall a, In a T -> ~ In a X) <-> mask T ∖ mask X = mask T.
Proof.
  setoid_rewrite <- has_mask. split; [| intros <- a; by_cases].
  intros H. apply has_ext. intros a. specialize (H a). by_cases.
Qed.

Lemma fibres_iff barred X G : fibres_respect barred X G <-> respects (masks barred) (mask X) (masks G).
Proof.
  unfold fibres_respect, fibre_has. setoid_rewrite outside_iff. setoid_rewrite incl_iff.
  setoid_rewrite member_iff. setoid_rewrite mask_app. generalize (mask X) as Y. intros Y. split.
  - intros H A B HA Barred Same.
    assert (Parts : forall C, Y ∩ C ∪ C ∖ Y = C) by (intros; same_points).
    generalize (fun Out Bar Has => H (points (A ∖ Y)) (points (Y ∩ A)) Out Bar Has (points (Y ∩ B))).
    rewrite !mask_points, Parts. intros Full. rewrite <- (Parts B), Same.
    apply Full; repeat split; auto; clear; same_points.
  - intros H T B Outside Barred [InsideB HB] A InsideA. split; [easy |].
    apply (H _ _ HB); [| rewrite <- InsideA, <- InsideB; clear; same_points].
    replace (Y ∩ _) with (mask B); [easy |]. rewrite <- Outside, <- InsideB. clear. same_points.
Qed.

Theorem V_FC_iff F barred : V_FC F barred <-> vfc (masks barred) (masks F).
Proof.
  unfold V_FC. setoid_rewrite distinct_iff. setoid_rewrite union_closed_iff.
  setoid_rewrite subfamily_iff. setoid_rewrite fibres_iff. setoid_rewrite point_iff.
  rewrite mask_concat.
  split; intros H G; [induction G using all_families |]; intros Distinct Closed Sub Respects;
    destruct (H _ Distinct Closed Sub Respects) as (a & Ha & Half);
    exists a; rewrite balance_masks in *; split; auto; unfold set in *; lia.
Qed.

Lemma FC_nothing_barred F : FC F <-> V_FC F [].
Proof. split; intros H G ? ? ?; [auto | apply H; auto]. now intros T B _ (? & [] & _). Qed.

Theorem FC_iff F : FC F <-> fc (masks F).
Proof. rewrite FC_nothing_barred, V_FC_iff. split; [apply vfc_fc | apply fc_vfc]. Qed.

Lemma over_iff n F : over n F <-> Forall (below n) (masks F).
Proof.
  unfold over, below. rewrite Forall_forall. setoid_rewrite point_iff.
  setoid_rewrite has_union_of. split; [eauto | intros H a (? & ? & ?); eauto].
Qed.

Lemma member_in_closure A F : A ∈ F -> in_closure A F.
Proof.
  intros H%member_iff. exists [A]. rewrite subfamily_iff. simpl. rewrite app_nil_r.
  repeat split; easy || now apply incl_cons.
Qed.

Lemma spans_iff A F : A = [] \/ in_closure A F <-> spans (masks F) (mask A).
Proof.
  split.
  - intros [-> | (G & _ & Sub%subfamily_iff & ->%same_iff)]; [constructor |].
    rewrite mask_concat. induction (masks G); simpl; constructor; apply incl_cons_inv in Sub; tauto.
  - intros H. assert (exists G, G ⊆ F /\ mask A = mask (concat G)) as (G & Sub & E).
    { setoid_rewrite subfamily_iff. induction H as [| B C HB _ (G & Sub & ->)]; [now exists [] |].
      exists (points B :: G). simpl. rewrite mask_app, mask_points. auto using incl_cons. }
    destruct G as [| B G]; [left; now apply nil_iff | right]. exists (B :: G). now rewrite same_iff.
Qed.

Lemma spanned_iff F G : F ≼ G <-> masks F ⊑ masks G.
Proof.
  unfold generated_by.
  setoid_rewrite member_iff. setoid_rewrite spans_iff.
  split; intros H A; [induction A using all_masks |]; auto.
Qed.

Lemma masks_relabel f F : masks (relabel f F) = images f (masks F).
Proof. unfold relabel. rewrite !map_map. apply map_ext. intros. now rewrite image_mask. Qed.

Lemma to_FC_covered n rows F :
  (forall R, In R (map masks rows) -> ~ In ∅ R) ->
  has_row n (map masks rows) (masks F) -> FC_covered rows F.
Proof.
  intros Nonempty (? & HR & f & g & [Inverse _] & Sub). pose proof (Nonempty _ HR) as NoEmpty.
  apply in_map_iff in HR as (R & <- & HR). exists R, f. repeat split; [easy | now exists g |].
  rewrite <- masks_relabel, <- spanned_iff in Sub. intros A HA.
  destruct (Sub A HA) as [-> |]; [| easy]. destruct NoEmpty.
  rewrite member_iff, masks_relabel in HA. apply (in_map (image g)) in HA.
  now rewrite (images_inverse Inverse) in HA.
Qed.

Lemma to_nonFC_covered n rows F : in_row n (map masks rows) (masks F) -> nonFC_covered rows F.
Proof.
  intros (? & (R & <- & HR)%in_map_iff & f & g & [Inverse _] & Sub%(spanned_transpose Inverse)).
  exists R, g. repeat split; [easy | exists f; now apply inverse_sym |].
  intros A HA. apply spans_iff. rewrite masks_relabel. apply (spans_trans _ _ _ Sub), spans_iff. auto.
Qed.

Lemma isomorphic_iff F G : isomorphic F G <-> copies (masks F) (masks G).
Proof.
  unfold isomorphic. setoid_rewrite spanned_iff. setoid_rewrite masks_relabel.
  split; [intros (f & [g ?] & ?); now exists f, g | intros (f & g & ? & ?); exists f].
  split; [now exists g | easy].
Qed.

Lemma fc_rows_masks rows : (forall R, In R rows -> FC R) -> forall R, In R (map masks rows) -> fc R.
Proof. now intros H _ (R & <- & HR%H%FC_iff)%in_map_iff. Qed.

Lemma nonfc_rows_masks rows :
  (forall R, In R rows -> ~ FC R) -> forall R, In R (map masks rows) -> ~ fc R.
Proof. now intros H _ (R & <- & HR%H)%in_map_iff ?%FC_iff. Qed.

Lemma size_card A : size A = card (mask A).
Proof.
  unfold size. rewrite <- card_mask by apply NoDup_nodup.
  f_equal. apply same_iff. intros a. apply nodup_In.
Qed.

Lemma partitioned_iff L F :
  partitioned L F <-> NoDup (masks F) /\ forall k, count k (masks F) = nth k L 0.
Proof.
  assert (Count : forall k, count k (masks F) = length (filter (fun A => size A =? k) F))
    by (intros; apply length_filter_map; intros; now rewrite size_card).
  unfold partitioned. rewrite distinct_iff. now setoid_rewrite Count.
Qed.

Lemma uniform_iff k n F : uniform k n F <-> NoDup (masks F) /\ incl (masks F) (k_sets k n).
Proof.
  unfold uniform, incl. rewrite over_iff, distinct_iff, Forall_forall.
  setoid_rewrite in_k_sets. setoid_rewrite size_card. split.
  - intros (Below & ? & Size). split; auto. intros A HA. split; auto.
    apply in_map_iff in HA as (? & <- & ?). auto.
  - intros [? H]. repeat split; auto; intros; apply H; auto using in_map.
Qed.

Lemma in_region_iff l_max F :
  in_region l_max F <-> exists G, NoDup G /\ incl G (masks F) /\ at_most l_max G /\ masks F ⊑ G.
Proof.
  split.
  - intros (G & L & Sub%subfamily_iff & [Distinct Count]%partitioned_iff & Bound & Spans).
    exists (masks G). rewrite <- spanned_iff. repeat split; auto. intros k. now rewrite Count.
  - intros (G & H). induction G as [G] using all_families. exists G, (list_of (masks G)).
    rewrite subfamily_iff, partitioned_iff, spanned_iff. unfold pointwise_le.
    setoid_rewrite nth_list_of. tauto.
Qed.
