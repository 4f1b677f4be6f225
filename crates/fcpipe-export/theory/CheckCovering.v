(** The checker for coverings. It replays an induction that adds generators from
    small to large: each family met is similar to a member of a block, or has a
    relabelled FC row in its closure.

    It takes one block at a time, and keeps a list of the blocks that are still owed. *)

From FCPipe Require Export Counts Hints.

(** What becomes of a member when one set is added. *)
Inductive step :=
| Is (member : N) (p : list nat)
| Has (fc_row : N) (p : list nat).

(** A family, and the nonFC row that covers it. *)
Record entry := Member { sets : list N; cover : hint }.

Record block := Block { label : list nat; members : list entry; steps : list step }.

(** What a covering claims: its points, its region, L_F and L_N. *)
Record covering :=
  Covering { dimension : nat; bound : list nat; fc_lists : list (list nat); nonfc_lists : list (list nat) }.

(** A block that is owed: the first, or the one that answers some members with a k-set more. *)
Inductive debt := Start | Growth (L : list nat) (k : nat) (parents : list entry).

Definition meets_fc (b : block) : bool :=
  existsb (fun s => match s with Has _ _ => true | Is _ _ => false end) (steps b).

Section Checker.
  Variables (fcs nonfcs : table (list N)) (c : covering).
  Let n := dimension c.

  (** The member, with each of the sets that is new to its closure. *)
  Definition children (candidates : list N) (e : entry) : list (list N) :=
    map (fun A => A :: sets e) (filter (fun A => negb (generates (sets e) A)) candidates).

  Definition check_step (targets : table entry) (G : list N) (s : step) : bool :=
    match s with
    | Is i p =>
      check_permutation n p &&
      holds_at targets i (fun e =>
        let G' := map (image_by p) G in all_in G' (sets e) && all_in (sets e) G')
    | Has j p => shows_over n fcs G (Hint j p)
    end.

  Definition is_due (b : block) (d : debt) : bool :=
    same_counts (label b) match d with Start => [] | Growth L _ _ => L end.

  Definition pays (b : block) (d : debt) : bool :=
    match d with
    | Start => if steps b then existsb (fun e => all_in (sets e) []) (members b) else false
    | Growth _ k parents =>
      all_answered (children (k_sets k n)) (check_step (numbered (members b))) parents (steps b)
    end.

  Definition debts (b : block) : list debt :=
    if members b then [] else
    map (fun k => Growth (grow (label b) k) k (members b))
      (filter (fun k => ends_by k (label b) && within (grow (label b) k) (bound c)) (seq 1 n)).

  (** Its members are nonFC, and it meets no FC row below a list of L_N. *)
  Definition check_block (b : block) : bool :=
    forallb (fun e => shows_under n nonfcs (sets e) (cover e)) (members b) &&
    negb (meets_fc b && existsb (within (label b)) (nonfc_lists c)).

  (** What is owed after one more block, if that is accepted. *)
  Definition add_block (owed : list debt) (b : block) : option (list debt) :=
    match partition (is_due b) owed with
    | ([d], rest) => if check_block b && pays b d then Some (debts b ++ rest) else None
    | _ => None
    end.

  Fixpoint check_blocks (owed : list debt) (blocks : list block) : bool :=
    match blocks with
    | [] => if owed then true else false
    | b :: rest => match add_block owed b with Some owed => check_blocks owed rest | None => false end
    end.
End Checker.

(** * Soundness *)

(** What the blocks prove. *)
Definition covers (fc_rows nonfc_rows : list (list N)) (c : covering) :=
  forall F, Forall (below (dimension c)) F -> at_most (bound c) F ->
  (has_row (dimension c) fc_rows F /\ forall L, In L (nonfc_lists c) -> ~ at_most L F) \/
  in_row (dimension c) nonfc_rows F.

Section Soundness.
  Variables (fc_rows nonfc_rows : list (list N)) (c : covering).
  Let n := dimension c.
  Let fcs := numbered fc_rows.
  Let nonfcs := numbered nonfc_rows.

  Definition arises (blocks : list block) (d : debt) :=
    d = Start \/ exists b, In b blocks /\ In d (debts c b).

  Definition paid (blocks : list block) (d : debt) :=
    exists b, In b blocks /\ is_due b d && pays fcs c b d = true.

  (** Some blocks have been accepted, and they leave no other debts than these. *)
  Definition owes (owed : list debt) := exists blocks,
    (forall b, In b blocks -> check_block nonfcs c b = true) /\
    forall d, arises blocks d -> In d owed \/ paid blocks d.

  Lemma owes_start : owes [Start].
  Proof. exists []. split; [easy |]. intros d [-> | (? & [] & _)]. now left; left. Qed.

  Lemma add_block_sound owed b owed' : add_block fcs nonfcs c owed b = Some owed' -> owes owed -> owes owed'.
  Proof.
    unfold add_block. destruct partition as [[| d []] rest] eqn:Parts; try easy.
    destruct andb eqn:Accepted; [| easy]. apply andb_prop in Accepted as [Block Pays].
    assert (Due : is_due b d = true).
    { assert (First : fst (partition (is_due b) owed) = filter (is_due b) owed).
      { clear. induction owed as [| d ? IH]; simpl; [easy |].
        rewrite <- IH. now destruct partition, (is_due b d). }
      apply (filter_In _ d owed). rewrite <- First, Parts. now left. }
    intros [= <-] (blocks & Checked & Debts). exists (b :: blocks). split; [intros ? [<- |]; auto |].
    intros d' Arises. rewrite in_app_iff.
    assert (In d' (debts c b) \/ arises blocks d') as [| [Owed | (b' & ? & ?)]%Debts]; auto.
    - unfold arises. destruct Arises as [| (? & [<- |] & ?)]; eauto.
    - apply (elements_in_partition _ _ Parts) in Owed as [[<- | []] |]; auto.
      right. exists b. rewrite Due. simpl. auto.
    - right. exists b'. simpl. auto.
  Qed.

  Section Induction.
    Variable blocks : list block.
    Hypothesis Checked : forall b, In b blocks -> check_block nonfcs c b = true.
    Hypothesis Paid : forall d, arises blocks d -> paid blocks d.

    (** What the block [b] knows about the family [F]. *)
    Inductive settles (b : block) (F : list N) : Prop :=
    | as_member e : In e (members b) -> similar n F (sets e) -> settles b F
    | as_fc : meets_fc b = true -> has_row n fc_rows F -> settles b F.

    Lemma settles_similar b F G : similar n F G -> settles b G -> settles b F.
    Proof.
      intros Similar [e |]; [eauto using as_member, similar_trans |].
      apply similar_embeds in Similar as []. eauto using as_fc, has_row_embeds.
    Qed.

    Lemma check_step_sound b G s :
      In s (steps b) -> check_step fcs c (numbered (members b)) G s = true -> settles b G.
    Proof.
      destruct s as [i p | j p]; intros Hs.
      - intros [[g P]%check_permutation_sound (e & He & H)%holds_at_numbered]%andb_prop.
        rewrite (map_ext _ _ (image_by_spec p)) in H.
        apply andb_prop in H as [To%all_in_spec From%all_in_spec].
        apply (as_member _ _ e He). do 2 eexists. eauto using spanned_incl.
      - intros H%shows_over_sound. apply as_fc; [apply existsb_exists; eauto | easy].
    Qed.

    Lemma pays_sound b :
      is_due b Start && pays fcs c b Start = true ->
      within (label b) [] = true /\ existsb (fun e => all_in (sets e) []) (members b) = true.
    Proof. intros [[? _]%andb_prop Pays]%andb_prop. simpl in Pays. now destruct (steps b). Qed.

    Lemma growth_sound b e A :
      In b blocks -> In e (members b) -> below n A -> ~ spans (sets e) A ->
      ends_by (card A) (label b) = true -> within (grow (label b) (card A)) (bound c) = true ->
      exists b', In b' blocks /\ within (label b') (grow (label b) (card A)) = true /\
                 settles b' (A :: sets e).
    Proof.
      intros Hb He Below New Ends Within.
      destruct (Paid (Growth (grow (label b) (card A)) (card A) (members b)))
        as (b' & Hb' & [[Label _]%andb_prop Pays]%andb_prop).
      { right. exists b. split; [easy |]. unfold debts. destruct (members b); [easy |].
        apply in_map_iff. exists (card A). rewrite filter_In, Ends, Within. repeat split.
        apply card_range; [easy |]. intros ->. apply New. constructor. }
      destruct (all_answered_sound _ _ _ _ e (A :: sets e) Pays He) as (s & Hs & Step);
        [| eauto using check_step_sound].
      apply in_map_iff. exists A.
      now rewrite filter_In, in_k_sets, negb_true_iff, <- not_true_iff_false, generates_spec.
    Qed.

    Definition reached (F : list N) :=
      exists b, In b blocks /\ at_least (label b) F /\ settles b F.

    Lemma reached_start : reached [].
    Proof.
      destruct (Paid Start) as (b & Hb & [Zero (e & He & Empty%all_in_spec)%existsb_exists]%pays_sound);
        [now left |].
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
           apply has_row_embeds, embeds_spanned, spanned_incl. intros B HB. apply Sets. now right. }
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

    Lemma blocks_cover : covers fc_rows nonfc_rows c.
    Proof.
      intros F Below Bound.
      destruct (all_reached F Below Bound) as (b & [Members Lists]%Checked%andb_prop & Label & Settles).
      destruct Settles as [e He [To _]%similar_embeds | Meets Row]; [right | left].
      - rewrite forallb_forall in Members. eauto using in_row_embeds, shows_under_sound.
      - split; [easy |]. intros L HL Few. rewrite Meets in Lists.
        apply negb_true_iff, not_true_iff_false in Lists. apply Lists, existsb_exists.
        exists L. split; [easy |]. apply within_spec. intros k. now rewrite (Label k).
    Qed.
  End Induction.

  Theorem owes_nothing : owes [] -> covers fc_rows nonfc_rows c.
  Proof. intros (blocks & Checked & Debts). apply (blocks_cover blocks Checked). now intros d [[] |]%Debts. Qed.

  Lemma check_blocks_sound blocks owed :
    check_blocks fcs nonfcs c owed blocks = true -> owes owed -> covers fc_rows nonfc_rows c.
  Proof.
    revert owed. induction blocks as [| b blocks IH]; simpl; intros owed.
    - destruct owed; auto using owes_nothing. easy.
    - destruct add_block eqn:Added; [eauto using add_block_sound | easy].
  Qed.
End Soundness.
