(** The checker for nonFC and nonV-FC rows. It generates each extension of Theorem 2 from some of
    its sets, so it need not test that one is closed. *)

From FCPipe Require Export CheckFC NonFCCriterion.
Open Scope Z_scope.

(** So many times the least extension with these sets. If [whole], they must be all of its sets. *)
Record term := Term { times : N; whole : bool; generators : list N }.

Definition take_new (c : case) (A : N) : case := if contains (inside c) A then c else take A c.

Definition check_nonvfc (barred F : list N) (terms : list term) : bool :=
  let m := width (union F) in
  let universe := subsets m in
  let start := root F in
  let generate t := filter (contains (inside (fold_left take_new (generators t) start))) universe in
  let made := map (fun t => (t, generate t)) terms in
  let extensions := map (fun '(t, E) => (times t, E)) made in
  may_bar barred F && forallb (fun A => forallb (fun '(_, E) => negb (mem A E)) extensions) barred &&
  has_points m F && forallb (fun t => lies_on m (generators t)) terms &&
  forallb (fun '(t, E) => if whole t then (length E =? length (generators t))%nat else true) made &&
  forallb (fun i => combined_balance i extensions <? 0) (seq 0 m).

Definition check_nonfc : list N -> list term -> bool := check_nonvfc [].

(** * Soundness *)

Section Generated.
  Variable F : list N.
  Let has_set T A := contains T A = true.

  Record generated (c : case) := {
    known_has_F : forall A, In A F -> has_set (known c) A;
    known_has_inside : forall A, has_set (inside c) A -> has_set (known c) A;
    known_closed : forall A B, has_set (known c) A -> has_set (known c) B -> has_set (known c) (A ∪ B);
    inside_absorbs : forall A B, has_set (inside c) A -> has_set (known c) B -> has_set (inside c) (A ∪ B);
  }.

  Lemma generated_root : generated (root F).
  Proof.
    split; unfold has_set; simpl; intros *; rewrite ?contains_nothing, ?span_spec; try easy.
    - apply spans_in.
    - apply spans_union.
  Qed.

  Lemma generated_take c A : generated c -> generated (take A c).
  Proof.
    intros [HasF HasInside Closed Absorbs]. unfold has_set in *.
    assert (Forced : forall B C, has_set (lift A (known c)) B -> has_set (known (take A c)) C ->
                                 has_set (lift A (known c)) (B ∪ C)).
    { intros ? ? (B & HB & <-)%contains_lift [HC | (C & HC & <-)%contains_lift]%contains_join;
        apply contains_lift; eexists; (split; [exact (Closed _ _ HB HC) | same_points]). }
    assert (Old : forall B C, has_set (known c) B -> has_set (lift A (known c)) C ->
                              has_set (lift A (known c)) (B ∪ C)).
    { intros B C HB HC. rewrite N.lor_comm. apply Forced, contains_join; auto. }
    unfold has_set in *. split; unfold has_set; cbn [take inside known] in *.
    - intros B HB. apply contains_join. auto.
    - intros B. rewrite !contains_join. intuition auto.
    - intros B C [HB | HB]%contains_join HC; [apply contains_join in HC as [|] |];
        apply contains_join; auto.
    - intros B C [HB | HB]%contains_join HC; [apply contains_join in HC as [|] |];
        apply contains_join; auto.
  Qed.

  Lemma generated_all G c : generated c -> generated (fold_left take_new G c).
  Proof.
    revert c. induction G as [| A G IH]; intros c H; [easy |].
    apply IH. unfold take_new. destruct contains; auto using generated_take.
  Qed.

  Lemma generated_extension m c :
    has_points m F = true -> generated c -> extension F (filter (contains (inside c)) (subsets m)).
  Proof.
    intros Points []. pose proof (has_points_sound _ _ Points) as X. unfold has_set in *.
    split; [apply NoDup_filter, subsets_distinct | | |]; intros A B; rewrite !filter_In, !in_subsets.
    - intros [] []. auto using below_union.
    - intros [] HB. split; auto. apply below_union; auto. intros i Hi. apply X, has_union_of. eauto.
    - intros [Below _] Hi. now apply X, Below.
  Qed.
End Generated.

Theorem check_nonvfc_sound barred F terms : check_nonvfc barred F terms = true -> ~ vfc barred F.
Proof.
  intros [[[[[Allowed Avoids]%andb_prop Points]%andb_prop _]%andb_prop _]%andb_prop Rare]%andb_prop.
  unfold may_bar in Allowed. rewrite forallb_forall in Allowed, Avoids, Rare.
  eapply nonfc_criterion.
  3: { intros i Hi%below_width. apply Z.ltb_lt, Rare, in_seq. lia. }
  - intros A [_ New]%Allowed%andb_prop Old%in_closure_iff%generates_spec. now rewrite Old in New.
  - intros c E HE. split.
    + rewrite map_map in HE. apply in_map_iff in HE as (t & [= _ <-] & _).
      auto using generated_extension, generated_all, generated_root.
    + intros A HA%Avoids Has%mem_spec. rewrite forallb_forall in HA.
      apply HA in HE. now rewrite Has in HE.
Qed.

Corollary check_nonfc_sound F terms : check_nonfc F terms = true -> ~ fc F.
Proof. now intros ?%check_nonvfc_sound ?%(fc_vfc []). Qed.
