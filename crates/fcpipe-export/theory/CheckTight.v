(** The checker that L_F and L_N are tight: every list that L_F does not reach has a nonFC family,
    and every list beyond L_N has an FC family. *)

From FCPipe Require Export CheckLists.

(** Whether every list up to [top] is at least one of [least], or at most one of [greatest].
    It fixes one count at a time, and stops as soon as one list settles all that are left. *)
Fixpoint fills (top : list nat) (least greatest : list (list nat)) : bool :=
  if existsb (fun L => within L []) least || existsb (within top) greatest then true else
  match top with
  | [] => false
  | most :: top =>
    forallb (fun c => fills top (map (@tl nat) (filter (fun L => hd 0 L <=? c) least))
                                (map (@tl nat) (filter (fun L => c <=? hd 0 L) greatest)))
      (seq 0 (S most))
  end.

(** Adds the list of a row's closure to some lists, and keeps only the greatest. *)
Definition add_room (rooms : list (list nat)) (R : list N) : list (list nat) :=
  let room := list_of (closure R) in
  if existsb (within room) rooms then rooms else room :: filter (fun L => negb (within L room)) rooms.

Fixpoint incomparable (lists : list (list nat)) : bool :=
  match lists with
  | [] => true
  | L :: rest => forallb (fun L' => negb (within L L' || within L' L)) rest && incomparable rest
  end.

Definition check_example (n : nat) (fcs : table (list N)) (e : entry) : bool :=
  no_repeats (sets e) && all_in (sets e) (nonempty_sets n) && shows_over n fcs (sets e) (cover e).

Definition check_lists (n : nat) (lists : list (list nat)) : bool :=
  forallb (fun L => within L (list_of (nonempty_sets n))) lists && incomparable lists.

Definition check_tight (fcs : table (list N)) nonfc_rows (c : covering) (examples : list entry) : bool :=
  let n := dimension c in
  let top := list_of (nonempty_sets n) in
  check_lists n (fc_lists c) && check_lists n (nonfc_lists c) &&
  forallb (check_example n fcs) examples &&
  fills top (fc_lists c) (fold_left add_room nonfc_rows []) &&
  fills top (map (fun e => list_of (sets e)) examples) (nonfc_lists c).

(** * Soundness *)

Lemma fills_sound top least greatest L :
  fills top least greatest = true -> within L top = true ->
  (exists L', In L' least /\ within L' L = true) \/ (exists L', In L' greatest /\ within L L' = true).
Proof.
  setoid_rewrite within_spec. revert least greatest L.
  induction top as [| most top IH]; intros least greatest L; cbn [fills]; destruct orb eqn:Settled.
  1, 3: intros _ Top; apply orb_prop in Settled as [H | H]; [left | right];
    apply existsb_exists in H as (L' & HL' & H); rewrite within_spec in H;
    exists L'; split; [easy | intros k; specialize (H k); specialize (Top k); destruct k; simpl in *; lia |
                       easy | intros k; now rewrite Top].
  { easy. }
  rewrite forallb_forall. intros Each Top.
  assert (First : In (hd 0 L) (seq 0 (S most))).
  { apply in_seq. rewrite nth_head. specialize (Top 0). simpl in Top. lia. }
  destruct (IH _ _ (tl L) (Each _ First)) as [H | H]; [intros k; rewrite nth_tail; apply Top | left | right];
    destruct H as (? & (L' & <- & [HL' Head%Nat.leb_le]%filter_In)%in_map_iff & Tail);
    exists L'; (split; [easy |]); intros [| k]; rewrite <- ?nth_head, <- ?nth_tail; auto.
Qed.

Lemma rooms_sound rows L :
  In L (fold_left add_room rows []) -> exists R, In R rows /\ L = list_of (closure R).
Proof.
  induction rows as [| R rows IH] using rev_ind; [easy |].
  rewrite fold_left_app. setoid_rewrite in_app_iff. cbn [fold_left]. unfold add_room at 1.
  destruct existsb; [intros (? & ? & ?)%IH | intros [<- | [(? & ? & ?)%IH _]%filter_In]];
    simpl; eauto.
Qed.

Lemma incomparable_sound lists :
  incomparable lists = true ->
  ForallOrdPairs (fun L L' => within L L' <> true /\ within L' L <> true) lists.
Proof.
  induction lists as [| L rest IH]; constructor; apply andb_prop in H as [First Rest]; auto.
  rewrite forallb_forall in First. apply Forall_forall.
  now intros L' [-> ->]%First%negb_true_iff%orb_false_iff.
Qed.

(** Between two families there is one with any list between theirs. *)
Lemma between L small large :
  NoDup small -> NoDup large -> at_most L small -> at_least L large ->
  exists F, NoDup F /\ incl small F /\ incl F (small ++ large) /\ forall k, count k F = nth k L 0.
Proof.
  intros DistinctS DistinctL Few Many.
  assert (Grow : forall todo, exists F, NoDup F /\ incl small F /\ incl F (small ++ todo) /\
    at_most L F /\ forall A, In A todo -> In A F \/ count (card A) F = nth (card A) L 0).
  { induction todo as [| A todo (F & Distinct & Small & Large & Most & Done)].
    { exists small. rewrite app_nil_r. now repeat split. }
    assert (Large' : incl F (small ++ A :: todo)).
    { intros B [|]%Large%in_app_or; auto with datatypes. }
    destruct (in_dec N.eq_dec A F); [| destruct (Nat.eq_dec (count (card A) F) (nth (card A) L 0))].
    1, 2: exists F; repeat split; auto; intros B [<- |]; auto.
    exists (A :: F). repeat split; auto using NoDup_cons, incl_tl, incl_cons, in_elt.
    - intros k. rewrite count_cons. specialize (Most k). destruct (Nat.eqb_spec (card A) k); subst; lia.
    - intros B [<- | [| Full]%Done]; simpl; auto. right. rewrite count_cons.
      destruct (Nat.eqb_spec (card A) (card B)); [congruence | lia]. }
  destruct (Grow large) as (F & ? & ? & ? & Most & Done). exists F. repeat split; auto.
  intros k. destruct (Nat.eq_dec (count k F) (nth k L 0)) as [| Short]; [easy |].
  apply Nat.le_antisymm; [apply Most | rewrite (Many k)].
  apply NoDup_incl_length; [now apply NoDup_filter |]. intros A [HA Size]%filter_In.
  apply filter_In. split; [| easy]. apply Nat.eqb_eq in Size as <-. now destruct (Done A HA).
Qed.

(** [F] is on [n] points, and has the list [L]. *)
Definition has_list (n : nat) (L : list nat) (F : list N) :=
  Forall (below n) F /\ NoDup F /\ forall k, count k F = nth k L 0.

Lemma fill_up n L E :
  within L (list_of (nonempty_sets n)) = true -> NoDup E -> incl E (nonempty_sets n) -> at_most L E ->
  exists F, has_list n L F /\ incl E F.
Proof.
  rewrite within_spec. setoid_rewrite nth_list_of. intros Top Distinct Sub Few.
  destruct (between L E (nonempty_sets n)) as (F & ? & ? & Large & ?); auto.
  { apply NoDup_filter, subsets_distinct. }
  exists F. repeat split; auto. apply Forall_forall.
  intros A [HA%Sub | HA]%Large%in_app_or; now apply in_nonempty_sets in HA.
Qed.

Theorem check_tight_sound fc_rows nonfc_rows c examples L :
  let n := dimension c in
  check_tight (numbered fc_rows) nonfc_rows c examples = true ->
  (forall R, In R fc_rows -> fc R) -> (forall R, In R nonfc_rows -> ~ fc R) ->
  (forall R, In R nonfc_rows -> Forall (below n) R) ->
  within L (list_of (nonempty_sets n)) = true ->
  ((exists L', In L' (fc_lists c) /\ within L' L = true) \/ exists F, has_list n L F /\ ~ fc F) /\
  ((exists L', In L' (nonfc_lists c) /\ within L L' = true) \/ exists F, has_list n L F /\ fc F).
Proof.
  intros n [[[_ Examples]%andb_prop Lower]%andb_prop Upper]%andb_prop FC NonFC Below Top. split.
  - destruct (fills_sound _ _ _ L Lower Top) as [| (? & (R & HR & ->)%rooms_sound & Room)]; [auto | right].
    rewrite within_spec in Room. setoid_rewrite nth_list_of in Room.
    destruct (between L [] (closure R)) as (F & ? & _ & Sub & ?);
      auto using NoDup_nil, closure_distinct; [intros k; apply Nat.le_0_l |].
    assert (Spanned : F ⊑ R) by (intros A HA; now apply in_closure_iff, Sub).
    exists F. repeat split; auto; [apply Forall_forall; eauto using spans_on |].
    intros HF. apply (NonFC R HR). eauto using fc_spanned.
  - destruct (fills_sound _ _ _ L Upper Top) as [(? & (e & <- & He)%in_map_iff & Few) |]; [right | auto].
    rewrite within_spec in Few. setoid_rewrite nth_list_of in Few. rewrite forallb_forall in Examples.
    apply Examples, andb_prop in He as [[?%no_repeats_sound ?%all_in_spec]%andb_prop ?%shows_over_sound].
    destruct (fill_up n L (sets e)) as (F & ? & ?); auto.
    exists F. eauto using fc_spanned, spanned_incl, has_row_fc.
Qed.
