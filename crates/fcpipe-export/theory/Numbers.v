(** Bounds on FC(k, n), in the words of Statement.v: the lower from a nonFC row, and the upper from
    levels or from a covering of all families of k-sets. *)

From FCPipe Require Export Bridge CheckLevels CheckLists Claims.

(** The k-sets in the closure of the row that has the most. *)
Definition richest (k n : nat) (rows : list (list N)) : list N :=
  let all := k_sets k n in
  fold_left (fun best R => let T := filter (generates R) all in if length best <? length T then T else best)
    rows [].

(** An upper bound beyond the number of k-sets says nothing, and is left out. *)
Definition bounds (k n : nat) (nonfc_rows : list (list N)) (at_most : option nat) : number_claim :=
  let most := length (richest k n nonfc_rows) in
  let all := length (k_sets k n) in
  if all <=? most then Undefined k n
  else Between k n (S most) match at_most with Some m => if m <=? all then at_most else None | None => None end.

Definition bounds_of_levels k n nonfc_rows (last : option level) : option number_claim :=
  match last with
  | None => Some (bounds k n nonfc_rows None)
  | Some (Level n' m []) => if n' =? n then Some (bounds k n nonfc_rows (Some m)) else None
  | Some _ => None
  end.

Definition bounds_of_covering nonfc_rows (c : covering) : option number_claim :=
  let n := dimension c in
  option_map (fun k => bounds k n nonfc_rows (Some (S (length (richest k n nonfc_rows)))))
    (find (fun k => same_counts (list_of (k_sets k n)) (bound c)) (seq 1 n)).

(** A whole proof by counting, after the level [last]. *)
Fixpoint check_number k n fcs nonfc_rows last (levels : list (level * list exclusion)) :=
  match levels with
  | [] => bounds_of_levels k n nonfc_rows last
  | (l, proofs) :: rest =>
    if check_level k l fcs last proofs then check_number k n fcs nonfc_rows (Some l) rest else None
  end.

(** * Soundness *)

Lemma richest_spec k n rows :
  let T := richest k n rows in
  (T = [] \/ exists R, In R rows /\ T = filter (generates R) (k_sets k n)) /\
  forall R, In R rows -> length (filter (generates R) (k_sets k n)) <= length T.
Proof.
  induction rows as [| R rows [From Most]] using rev_ind; [now split; [left |] |].
  unfold richest in *. rewrite fold_left_app. setoid_rewrite in_app_iff. cbn [fold_left].
  destruct (Nat.ltb_spec (length (richest k n rows)) (length (filter (generates R) (k_sets k n)))) as [Size | Size];
    unfold richest in Size; [rewrite (proj2 (Nat.ltb_lt _ _) Size) | rewrite (proj2 (Nat.ltb_ge _ _) Size)];
    (split; [| intros R' [?%Most | [<- | []]]; lia]); simpl; eauto 6.
  destruct From as [| (? & ? & ?)]; eauto.
Qed.

Lemma richest_nonfc k n rows :
  (forall R, In R rows -> ~ fc R) ->
  let T := richest k n rows in NoDup T /\ incl T (k_sets k n) /\ ~ fc T.
Proof.
  intros Rows. destruct (richest_spec k n rows) as [[-> | (R & HR & ->)] _].
  - simpl. auto using NoDup_nil, incl_nil_l, empty_not_fc.
  - repeat split; auto using NoDup_filter, k_sets_distinct, incl_filter.
    intros FC. apply (Rows R HR). revert FC. apply fc_spanned. now intros A [_ ?%generates_spec]%filter_In.
Qed.

Lemma at_most_sound k n m :
  (forall T, NoDup T -> incl T (k_sets k n) -> m <= length T -> fc T) -> FC_number_at_most k n m.
Proof. intros H F []%uniform_iff Many. apply FC_iff, H; auto. now rewrite length_map. Qed.

Lemma bounds_sound k n rows at_most :
  (forall R, In R rows -> ~ fc R) -> (forall m, at_most = Some m -> FC_number_at_most k n m) ->
  number_holds (bounds k n rows at_most).
Proof.
  intros (Distinct & Uniform & NonFC)%(richest_nonfc k n) Upper. unfold bounds.
  destruct (Nat.leb_spec (length (k_sets k n)) (length (richest k n rows))) as [All |]; [| split].
  - intros F [_ Sub]%uniform_iff FC%FC_iff. apply NonFC. revert FC.
    apply fc_spanned, spanned_incl, (incl_tran Sub). now apply NoDup_length_incl.
  - exists (map points (richest k n rows)). now rewrite uniform_iff, FC_iff, masks_points, length_map.
  - destruct at_most; [destruct Nat.leb |]; auto; easy.
Qed.

Theorem bounds_of_levels_sound k n rows last claim :
  bounds_of_levels k n rows last = Some claim -> (forall R, In R rows -> ~ fc R) ->
  (forall l, last = Some l -> level_holds k l) -> number_holds claim.
Proof.
  intros Found Rows Last. destruct last as [[n' m []] |]; simpl in Found; try easy.
  - destruct (Nat.eqb_spec n' n) as [-> |]; [| easy]. injection Found as <-.
    apply bounds_sound; [easy |]. intros ? [= <-]. apply at_most_sound. intros T ? ? ?.
    apply fc_by_contradiction. intros NonFC. apply (Last _ eq_refl T). split; auto. now intros (? & [] & _).
  - injection Found as <-. now apply bounds_sound.
Qed.

Theorem number_sound k n fc_rows nonfc_rows levels claim :
  check_number k n (numbered (map masks fc_rows)) (map masks nonfc_rows) None levels = Some claim ->
  (forall R, In R fc_rows -> FC R) -> (forall R, In R nonfc_rows -> ~ FC R) -> number_holds claim.
Proof.
  intros Checked FCRows NonFCRows.
  pose proof (fc_rows_masks _ FCRows). pose proof (nonfc_rows_masks _ NonFCRows).
  assert (Last : forall l, None = Some l -> level_holds k l) by easy.
  revert Checked Last. generalize (@None level).
  induction levels as [| [l proofs] rest IH]; cbn [check_number]; intros last Checked Last.
  - eauto using bounds_of_levels_sound.
  - destruct check_level eqn:Level; [| easy].
    apply (IH _ Checked). intros ? [= <-]. eauto using check_level_sound.
Qed.

Theorem bounds_of_covering_sound fc_rows nonfc_rows c claim :
  bounds_of_covering nonfc_rows c = Some claim ->
  (forall R, In R fc_rows -> fc R) -> (forall R, In R nonfc_rows -> ~ fc R) ->
  covers fc_rows nonfc_rows c -> number_holds claim.
Proof.
  unfold bounds_of_covering. destruct find as [k |] eqn:Found; [| easy].
  apply find_some in Found as [_ [Region _]%andb_prop]. rewrite within_spec in Region.
  intros [= <-] FC NonFC Covers. apply bounds_sound; [easy |]. intros ? [= <-].
  apply at_most_sound. intros T Distinct Uniform Many.
  destruct (Covers T) as [[Row _] | (R & HR & f & g & P & Sub)].
  - apply Forall_forall. now intros A []%Uniform%in_k_sets.
  - intros j. rewrite <- Region, nth_list_of. now apply count_incl.
  - eauto using has_row_fc.
  - apply (richest_spec k (dimension c)) in HR.
    enough (length (images f T) <= length (filter (generates R) (k_sets k (dimension c))))
      by (rewrite length_map in *; lia).
    apply NoDup_incl_length; [now apply (images_distinct (proj1 P)) |]. intros A HA.
    apply filter_In. split; [eapply uniform_images; eassumption | now apply generates_spec, Sub].
Qed.
