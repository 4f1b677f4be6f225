(** The checker for FC and V-FC rows: a tree of cases, with arcs and pairs at each leaf
    that bound the share of the extensions in that case from below. *)

From FCPipe Require Export AmountTrie Permutations WeightCriterion.
Open Scope Z_scope.

(** An arc moves x from A ∪ G to A. A pair gives x to A and to B, and both
    A ∪ B ∪ G and the bound pay x. *)
Inductive moves :=
| Stop
| Arc (A G x : N) (rest : moves)
| Pair (A B G x : N) (rest : moves).

(** A leaf makes its moves on demand, so that the kernel unpacks one leaf at a time. *)
Inductive tree :=
| Leaf (make : unit -> moves)
| Split (A : N) (with_A without_A : tree).

(** The extensions with all of [inside] and nothing of [outside]. They are
    closed under union with each set of [known]. *)
Record case := { inside : trie; outside : trie; known : trie }.

Definition root (F : list N) : case := {| inside := Nothing; outside := Nothing; known := span F |}.

Definition take (A : N) (c : case) : case :=
  let forced := lift A (known c) in
  {| inside := join (inside c) forced; outside := outside c; known := join (known c) forced |}.

Definition leave (A : N) (c : case) : case :=
  {| inside := inside c; outside := join (outside c) (lift A OnlyEmpty); known := known c |}.

(** [r] holds the shares after the moves so far, and [bound] what the pairs have cost. *)
Fixpoint check_leaf (c : case) (todo : moves) (r : amounts) (bound : Z) : bool :=
  match todo with
  | Stop =>
    if 0 <=? least r (inside c) (outside c) bound then true else overlap (outside c) (inside c)
  | Arc A G x rest =>
    let x := Z.of_N x in
    contains (known c) G && check_leaf c rest (credit A x (credit (A ∪ G) (- x) r)) bound
  | Pair A B G x rest =>
    let x := Z.of_N x in
    contains (known c) G &&
    check_leaf c rest (credit A x (credit B x (credit (A ∪ B ∪ G) (- x) r))) (bound - x)
  end.

(** The format allows no other split, although any would be sound. *)
Definition may_split (shares : amounts) (c : case) (A : N) : bool :=
  (amount shares A <? 0) && negb (contains (inside c) A || contains (outside c) A).

Fixpoint check_tree (shares : amounts) (c : case) (t : tree) : bool :=
  match t with
  | Leaf make => check_leaf c (make tt) shares 0
  | Split A yes no =>
    may_split shares c A && check_tree shares (take A c) yes && check_tree shares (leave A c) no
  end.

(** The share of each subset of as many points as there are weights, plus [offset]. *)
Fixpoint all_shares (weights : list N) (offset : Z) : amounts :=
  match weights with
  | [] => Amount offset
  | w :: rest => Halves (all_shares rest (offset - Z.of_N w)) (all_shares rest (offset + Z.of_N w))
  end.

(** The barred sets are outside from the start. *)
Definition check_weights (barred F weights : list N) (t : tree) : bool :=
  has_points (length weights) F && existsb (N.ltb 0) weights &&
  check_tree (all_shares weights 0) (fold_right leave (root F) barred) t.

(** With [Some X], the weights and the tree are about the sets inside X, renumbered. *)
Definition check_fc (F : list N) (core_points : option N) (weights : list N) (t : tree) : bool :=
  match core_points with
  | None => check_weights [] F weights t
  | Some X =>
    let p := points X ++ points (union F ∖ X) in
    let core := map (image_by (invert p)) (filter (fun A => subset A X) F) in
    has_points (width (union F)) F && check_embedding (length p) p core F &&
    check_weights [] core weights t
  end.

Definition may_bar (barred F : list N) : bool :=
  forallb (fun A => subset A (union F) && negb (generates F A)) barred.

(** Only plain FC passes from a core to the family, so nothing is barred for a core. *)
Definition check_vfc (barred F : list N) (core_points : option N) (weights : list N) (t : tree) : bool :=
  may_bar barred F &&
  if core_points then check_fc F core_points weights t else check_weights barred F weights t.

(** * Soundness *)

Section Soundness.
  Variable E : list N.
  Hypotheses (Distinct : NoDup E) (Closed : closed E).

  Record fits (c : case) := {
    fits_inside : forall A, contains (inside c) A = true -> In A E;
    fits_outside : forall A, contains (outside c) A = true -> ~ In A E;
    fits_known : forall A G, contains (known c) G = true -> In A E -> In (A ∪ G) E;
  }.

  Lemma fits_take c A : fits c -> In A E -> fits (take A c).
  Proof.
    intros [Inside Outside Known] HA.
    assert (Forced : forall B, contains (lift A (known c)) B = true -> In B E)
      by (intros B (G & HG & <-)%contains_lift; auto).
    split; simpl; [intros B [|]%contains_join | | intros B G [|]%contains_join]; auto.
  Qed.

  Lemma fits_leave c A : fits c -> ~ In A E -> fits (leave A c).
  Proof.
    intros [] HA. split; auto.
    intros B [| (C & ->%contains_only_empty & <-)%contains_lift]%contains_join;
      rewrite ?N.lor_0_r; auto.
  Qed.

  Lemma check_leaf_sound c todo r bound :
    fits c -> check_leaf c todo r bound = true -> 0 <= bound + sum (amount r) E.
  Proof.
    intros [Inside Outside Known]. revert r bound.
    induction todo as [| A G x rest IH | A B G x rest IH]; intros r bound; cbn [check_leaf].
    - destruct (Z.leb_spec 0 (least r (inside c) (outside c) bound)) as [Bound |].
      + intros _. rewrite Bound. now apply least_sound.
      + now intros (A & Out%Outside & In%Inside)%overlap_sound.
    - intros [HG Rest%IH]%andb_prop. rewrite !sum_credit in Rest by assumption.
      specialize (Known A G HG). do 2 destruct in_dec; lia || tauto.
    - intros [HG Rest%IH]%andb_prop. rewrite !sum_credit in Rest by assumption.
      specialize (Known (A ∪ B) G HG). pose proof (Closed A B). do 3 destruct in_dec; lia || tauto.
  Qed.

  Lemma check_tree_sound shares t c :
    fits c -> check_tree shares c t = true -> 0 <= sum (amount shares) E.
  Proof.
    revert c. induction t as [make | A yes IHyes no IHno]; intros c Fits.
    - now apply (check_leaf_sound c _ _ 0).
    - intros [[_ Yes]%andb_prop No]%andb_prop.
      destruct (in_dec N.eq_dec A E); eauto using fits_take, fits_leave.
  Qed.
End Soundness.

Lemma amount_all_shares weights offset A :
  below (length weights) A ->
  amount (all_shares weights offset) A =
  offset + sum (fun i => Z.of_N (nth i weights 0%N) * sign i A) (seq 0 (length weights)).
Proof.
  revert offset A. induction weights as [| w weights IH]; intros offset A Below.
  - apply in_subsets in Below as [<- | []]. simpl. lia.
  - induction A as [b A] using push_cases.
    assert (Rest : below (length weights) A).
    { intros i Hi. apply Nat.succ_lt_mono, Below. now rewrite has_push. }
    cbn [length seq sum]. rewrite amount_push, <- seq_shift, sum_map.
    rewrite (sum_ext _ (fun i => Z.of_N (nth i weights 0%N) * sign i A))
      by (intros; unfold sign; now rewrite has_push).
    unfold sign at 1. rewrite has_push.
    destruct b; cbn [all_shares lower upper nth]; rewrite IH by assumption; lia.
Qed.

Lemma check_weights_sound barred F weights t : check_weights barred F weights t = true -> vfc barred F.
Proof.
  intros [[Points (w & Hw & Positive%N.ltb_lt)%existsb_exists]%andb_prop Tree]%andb_prop.
  pose proof (has_points_sound _ _ Points) as X.
  apply (weight_criterion _ F (fun i => nth i weights 0%N)).
  { destruct (In_nth _ _ 0%N Hw) as (i & Hi%X & <-). exists i. split; [easy | lia]. }
  intros E [Distinct Closed Absorbs Within] Avoids. apply (check_tree_sound E) in Tree; auto.
  - erewrite sum_ext; [exact Tree |]. intros A HA.
    rewrite amount_all_shares by (intros i Hi; apply X; eauto).
    apply sum_same; auto using points_distinct, seq_NoDup.
    intros i. rewrite in_points, X, in_seq. lia.
  - clear Tree. induction barred as [| B barred IH]; [| apply fits_leave; [apply IH; intros A HA |]; apply Avoids; simpl; auto].
    split; simpl; try (intros A; now rewrite contains_nothing).
    intros A G HG%span_spec. eauto using absorbs_spans.
Qed.

Theorem check_fc_sound F core_points weights t : check_fc F core_points weights t = true -> fc F.
Proof.
  destruct core_points; [| now intros ?%check_weights_sound%vfc_fc].
  intros [[_ Core%check_embedding_sound]%andb_prop FC%check_weights_sound%vfc_fc]%andb_prop.
  eauto using fc_embeds.
Qed.

Theorem check_vfc_sound barred F core_points weights t :
  check_vfc barred F core_points weights t = true -> vfc barred F.
Proof.
  intros [_ H]%andb_prop. destruct core_points; eauto using fc_vfc, check_fc_sound, check_weights_sound.
Qed.
