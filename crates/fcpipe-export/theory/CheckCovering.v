(** The checker for coverings. It replays an induction that adds generators from
    small to large: each family met is similar to a member of a block, or has a
    relabelled FC row in its closure. *)

From FCPipe Require Export Counts Permutations.
From FCPipe Require Import Table.

(** What becomes of a member when one set is added, under the permutation [p]. *)
Inductive step :=
| Is (member : N) (p : list nat)
| Has (fc_row : N) (p : list nat).

(** A family, and the nonFC row and permutation that cover it. *)
Record entry := Member { sets : list N; nonfc_row : N; placing : list nat }.

Record block := Block { label : list nat; members : list entry; steps : list step }.

Record covering := Covering { dimension : nat; bound : list nat; blocks : list block }.

Fixpoint all2 {T U} (test : T -> U -> bool) (l : list T) (l' : list U) : bool :=
  match l, l' with
  | [], [] => true
  | x :: l, y :: l' => if test x y then all2 test l l' else false
  | _, _ => false
  end.

Section Checker.
  Variables (fcs nonfcs : table (option (list N))) (c : covering).
  Let n := dimension c.

  Definition check_member (e : entry) : bool :=
    check_permutation n (placing e) &&
    holds_at nonfcs (nonfc_row e) (fun R => all_in (images (apply (placing e)) (sets e)) (closure R)).

  (** Each member of [b] with each new set of size [k], and the closure of that. *)
  Definition candidates (b : block) (k : nat) : list (list N * list N) :=
    let k_sets := filter (fun A => card A =? k) (subsets n) in
    flat_map (fun e =>
      let C := closure (sets e) in
      map (fun A => (A :: sets e, close_with A C)) (filter (fun A => negb (mem A C)) k_sets))
      (members b).

  Definition check_step (targets : table (option entry)) '((G, C) : list N * list N) s : bool :=
    match s with
    | Is i p =>
      check_permutation n p &&
      holds_at targets i (fun e =>
        let G' := images (apply p) G in all_in G' (sets e) && all_in (sets e) G')
    | Has j p =>
      check_permutation n p && holds_at fcs j (fun R => all_in (images (apply p) R) C)
    end.

  Definition check_growth (b : block) (k : nat) : bool :=
    let L := grow (label b) k in
    if ends_by k (label b) && within L (bound c) then
      match candidates b k, find (fun b' => within L (label b') && within (label b') L) (blocks c) with
      | [], _ => true
      | todo, Some b' => all2 (check_step (numbered 0 (members b'))) todo (steps b')
      | _, None => false
      end
    else true.

  Definition is_start (b : block) : bool :=
    within (label b) [] && existsb (fun e => all_in (sets e) []) (members b).

  Definition check_block (b : block) : bool :=
    forallb check_member (members b) && forallb (check_growth b) (seq 1 n).
End Checker.

Definition check_covering (fc_rows nonfc_rows : list (list N)) (c : covering) : bool :=
  existsb is_start (blocks c) &&
  forallb (check_block (numbered 0 fc_rows) (numbered 0 nonfc_rows) c) (blocks c).

Definition meets_fc (b : block) : bool :=
  existsb (fun s => match s with Has _ _ => true | Is _ _ => false end) (steps b).

(** * Soundness *)

Lemma all2_sound {T U} (test : T -> U -> bool) l l' x :
  all2 test l l' = true -> In x l -> exists y, In y l' /\ test x y = true.
Proof.
  revert l'. induction l; intros [| y l']; try easy. simpl. intros [Head Tail]%andb_prop.
  intros [<- | H]; [eauto |]. destruct (IHl l') as (? & ? & ?); eauto.
Qed.

Lemma card_range n A : below n A -> A <> ∅ -> In (card A) (seq 1 n).
Proof.
  intros Below Nonempty. apply in_seq. unfold card. split.
  - rewrite <- (mask_points A) in Nonempty. destruct (points A); simpl; easy || lia.
  - apply le_n_S. rewrite <- (length_seq n 0).
    apply NoDup_incl_length; [apply points_distinct |].
    intros i Hi%in_points%Below. apply in_seq. lia.
Qed.

Section Soundness.
  Variables (fc_rows nonfc_rows : list (list N)) (c : covering).
  Hypothesis Checked : check_covering fc_rows nonfc_rows c = true.
  Let n := dimension c.

  Definition has_fc_row (F : list N) := exists R, In R fc_rows /\ embeds R F.
  Definition in_nonfc_row (F : list N) := exists R, In R nonfc_rows /\ embeds F R.

  (** What the block [b] knows about the family [F]. *)
  Inductive settles (b : block) (F : list N) : Prop :=
  | as_member e : In e (members b) -> similar n F (sets e) -> settles b F
  | as_fc : meets_fc b = true -> has_fc_row F -> settles b F.

  Lemma has_fc_row_embeds F G : embeds F G -> has_fc_row F -> has_fc_row G.
  Proof. intros ? (R & ? & ?). exists R. eauto using embeds_trans. Qed.

  Lemma settles_similar b F G : similar n F G -> settles b G -> settles b F.
  Proof.
    intros Similar [e |]; [eauto using as_member, similar_trans |].
    apply similar_embeds in Similar as []. eauto using as_fc, has_fc_row_embeds.
  Qed.

  Lemma block_checked b :
    In b (blocks c) ->
    (forall e, In e (members b) -> check_member (numbered 0 nonfc_rows) c e = true) /\
    (forall k, In k (seq 1 n) -> check_growth (numbered 0 fc_rows) c b k = true).
  Proof.
    rewrite <- !forallb_forall, <- andb_true_iff. revert b.
    apply forallb_forall. now apply andb_prop in Checked.
  Qed.

  Lemma member_covered b e : In b (blocks c) -> In e (members b) -> in_nonfc_row (sets e).
  Proof.
    intros [Members _]%block_checked [P Row]%Members%andb_prop.
    apply check_permutation_sound in P as [Inverse _].
    apply holds_at_numbered in Row as (R & HR & Sub%all_in_spec).
    exists R. split; auto. do 2 eexists. split; [exact Inverse |].
    intros A HA. now apply in_closure_iff, Sub.
  Qed.

  Lemma check_step_sound b G s :
    In s (steps b) ->
    check_step (numbered 0 fc_rows) c (numbered 0 (members b)) (G, closure G) s = true ->
    settles b G.
  Proof.
    destruct s as [i p | j p];
      intros Hs [P%check_permutation_sound (x & Hx & H)%holds_at_numbered]%andb_prop.
    - apply andb_prop in H as [To%all_in_spec From%all_in_spec].
      apply (as_member _ _ x Hx). do 2 eexists. eauto using spanned_incl.
    - apply as_fc; [apply existsb_exists; eauto |].
      exists x. split; auto. do 2 eexists. split; [apply P |].
      intros A HA. apply in_closure_iff. revert A HA. now apply all_in_spec.
  Qed.

  Lemma growth_sound b e A :
    In b (blocks c) -> In e (members b) -> below n A -> ~ spans (sets e) A ->
    ends_by (card A) (label b) = true -> within (grow (label b) (card A)) (bound c) = true ->
    exists b', In b' (blocks c) /\ within (label b') (grow (label b) (card A)) = true /\
               settles b' (A :: sets e).
  Proof.
    intros [_ Growth]%block_checked He Below New Ends Within.
    assert (Nonempty : A <> ∅) by (intros ->; apply New; constructor).
    specialize (Growth _ (card_range n A Below Nonempty)).
    unfold check_growth in Growth. rewrite Ends, Within in Growth.
    assert (Todo : In (A :: sets e, closure (A :: sets e)) (candidates c b (card A))).
    { apply in_flat_map. exists e. split; auto. apply in_map_iff. exists A.
      rewrite !filter_In, in_subsets, Nat.eqb_eq, negb_true_iff, <- not_true_iff_false.
      now rewrite mem_spec, in_closure_iff. }
    destruct candidates; [easy |]. destruct find as [b' |] eqn:Found; [| easy].
    apply find_some in Found as [Hb' [_ Label]%andb_prop].
    destruct (all2_sound _ _ _ _ Growth Todo) as (s & Hs & Step). eauto using check_step_sound.
  Qed.

  Definition reached (F : list N) :=
    exists b, In b (blocks c) /\ at_least (label b) F /\ settles b F.

  Lemma reached_start : reached [].
  Proof.
    apply andb_prop in Checked as [(b & Hb & [Zero Empty]%andb_prop)%existsb_exists _].
    apply existsb_exists in Empty as (e & He & Empty%all_in_spec).
    exists b. repeat split; auto.
    - intros k. rewrite within_spec in Zero. specialize (Zero k). now destruct k.
    - apply (as_member _ _ e He), similar_spanned; now apply spanned_incl.
  Qed.

  Lemma reached_step F F' A :
    (forall B, In B F' <-> In B (A :: F)) ->
    (forall k, count k F' = count k F + if card A =? k then 1 else 0) ->
    (forall B, In B F -> card B <= card A) -> below n A -> at_most (bound c) F' ->
    reached F -> reached F'.
  Proof.
    intros Sets Count Largest Below Bound (b & Hb & Label & Settles).
    assert (Label' : at_least (label b) F') by (intros k; rewrite Count, (Label k); lia).
    destruct Settles as [e He (f & g & P & To & From) | Meets Row].
    2: { exists b. repeat split; auto. apply as_fc; auto. revert Row.
         apply has_fc_row_embeds, embeds_spanned, spanned_incl. intros B HB. apply Sets. now right. }
    assert (Similar : similar n F' (image f A :: sets e)).
    { apply (similar_trans _ _ (A :: F));
        [apply similar_spanned; apply spanned_incl; intro; apply Sets |].
      exists f, g. split; [easy |].
      split; apply spanned_cons; try (apply spans_in; now left);
        (eapply spanned_trans; [eassumption | apply spanned_incl, incl_tl, incl_refl]). }
    destruct (in_dec N.eq_dec (image f A) (closure (sets e))) as [Old | New];
      [rewrite in_closure_iff in Old | rewrite in_closure_iff in New].
    - (* The set adds nothing to the closure. *)
      exists b. repeat split; auto. apply (settles_similar _ _ _ Similar), (as_member _ _ e He).
      apply similar_spanned; auto using spanned_cons, spanned_incl, incl_tl, incl_refl.
    - assert (Grown : at_least (grow (label b) (card A)) F')
        by (intros k; rewrite nth_grow, Count; specialize (Label k); lia).
      destruct (growth_sound b e (image f A)) as (b' & Hb' & Within & Settles);
        rewrite ?(card_image f g) in * by apply P; eauto using below_image.
      + apply ends_by_complete. intros k Hk. specialize (Label k).
        rewrite count_none in Label; [lia |]. intros B HB%Largest. lia.
      + apply within_spec. intros k. now rewrite (Grown k).
      + exists b'. repeat split; eauto using settles_similar.
        intros k. rewrite within_spec in Within. now rewrite Within.
  Qed.

  Lemma all_reached F : Forall (below n) F -> at_most (bound c) F -> reached F.
  Proof.
    induction F as [| F A G Largest IH] using by_size; [auto using reached_start |].
    intros Below Bound. apply (reached_step (F ++ G) _ A); auto using count_insert.
    - intros B. simpl. rewrite !in_app_iff. simpl. tauto.
    - eapply Forall_elt, Below.
    - apply IH.
      + rewrite Forall_app, Forall_cons_iff in *. tauto.
      + intros k. specialize (Bound k). rewrite count_insert in Bound. lia.
  Qed.

  (** The block in the first case is what the lemma on L_N rules out. *)
  Theorem check_covering_sound F :
    Forall (below n) F -> at_most (bound c) F ->
    (has_fc_row F /\ exists b, In b (blocks c) /\ at_least (label b) F /\ meets_fc b = true) \/
    in_nonfc_row F.
  Proof.
    intros Below Bound.
    destruct (all_reached F) as (b & Hb & Label & [e He [To _]%similar_embeds | Meets Row]); eauto 7.
    right. destruct (member_covered b e) as (R & ? & ?); auto. exists R. eauto using embeds_trans.
  Qed.
End Soundness.
