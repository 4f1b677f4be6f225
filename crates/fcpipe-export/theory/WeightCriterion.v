(** The paper's Theorem 1, after Poonen: if under some weights no extension of F
    has a negative share, then F is FC.

    Cut a union-closed G ⊇ F into fibres by what its sets have outside X = ⋃F.
    Seen inside X each fibre is an extension, so the share of G is not negative.
    That share is a weighted sum of the balances of the points of X. *)

From FCPipe Require Export Families.
Open Scope Z_scope.

(** w(A) - w(X ∖ A). *)
Definition share (w : nat -> N) (X A : N) : Z :=
  sum (fun i => Z.of_N (w i) * sign i A) (points X).

Definition fibre (X K : N) (G : list N) : list N :=
  map (N.land X) (filter (fun A => A ∖ X =? K)%N G).

Lemma in_fibre X K G B :
  In B (fibre X K G) <-> exists A, X ∩ A = B /\ In A G /\ A ∖ X = K.
Proof.
  unfold fibre. rewrite in_map_iff. setoid_rewrite filter_In. now setoid_rewrite N.eqb_eq.
Qed.

Lemma fibre_extension F G K :
  NoDup G -> closed G -> incl F G -> extension F (fibre (union F) K G).
Proof.
  intros Distinct Closed Sub. set (X := union F). split.
  - apply distinct_map; [| now apply NoDup_filter].
    intros A B [_ HA%N.eqb_eq]%filter_In [_ HB%N.eqb_eq]%filter_In Inside.
    transitivity (X ∩ A ∪ A ∖ X); [| rewrite Inside, HA, <- HB]; same_points.
  - intros _ _ (A & <- & HA & KA)%in_fibre (B & <- & HB & KB)%in_fibre.
    apply in_fibre. exists (A ∪ B). repeat split; [same_points | auto |].
    transitivity (A ∖ X ∪ B ∖ X); [| rewrite KA, KB]; same_points.
  - intros _ B (A & <- & HA & <-)%in_fibre HB.
    assert (Inside : forall i, has B i = true -> has X i = true)
      by (intros; apply has_union_of; eauto).
    apply in_fibre. exists (A ∪ B).
    repeat split; auto; apply has_ext; intros i; specialize (Inside i); by_cases.
  - intros _ i (A & <- & _)%in_fibre. fold X. by_cases.
Qed.

Lemma share_inside w X A : share w X (X ∩ A) = share w X A.
Proof. apply sum_ext. intros i Hi%in_points. unfold sign. now rewrite has_inter, Hi. Qed.

Lemma share_balance w X G :
  sum (share w X) G = sum (fun i => Z.of_N (w i) * balance i G) (points X).
Proof. unfold share. rewrite sum_swap. apply sum_ext. intros. apply sum_scale. Qed.

Theorem weight_criterion F w :
  (exists i, has (union F) i = true /\ w i <> 0%N) ->
  (forall E, extension F E -> 0 <= sum (share w (union F)) E) ->
  fc F.
Proof.
  intros (j & Hj & Positive) Shares G Distinct Closed Sub. set (X := union F) in *.
  assert (Total : 0 <= sum (share w X) G).
  { apply (sum_by_parts (fun A => A ∖ X)). intros K.
    rewrite <- (sum_ext _ _ _ (fun A _ => share_inside w X A)), <- sum_map.
    now apply Shares, fibre_extension. }
  destruct (Forall_Exists_dec (fun i => balance i G < 0) (fun _ => Z_lt_dec _ _) (points X))
    as [Rare | (i & Hi%in_points & Half)%Exists_exists]; [exfalso | exists i; intuition lia].
  rewrite Forall_forall in Rare. apply in_points in Hj.
  enough (sum (share w X) G < sum (fun _ => 0) (points X)) by (rewrite sum_const in *; lia).
  rewrite share_balance. apply (sum_lt _ _ _ j); auto.
  - intros i Hi%Rare. nia.
  - apply Rare in Hj. nia.
Qed.
