(** The paper's Theorem 1, after Poonen: if under some weights no extension of F
    has a negative share, then F is FC.

    Cut a union-closed G ⊇ F into fibres by what its sets have outside X = ⋃F.
    Seen inside X each fibre is an extension, so the share of G is not negative.
    That share is a weighted sum of the balances of the points of X.

    For V-FC, the extensions with a barred set need not pass: such a fibre is the
    full power set, whose share is 0. *)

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

(** Taking complements permutes the full power set, and negates each share. *)
Lemma share_full w X E : NoDup E -> (forall A, In A E <-> X ∩ A = A) -> sum (share w X) E = 0.
Proof.
  intros Distinct All.
  assert (Flip : sum (share w X) (map (N.ldiff X) E) = sum (share w X) E).
  { apply sum_same; auto.
    - apply distinct_map; auto. intros A B HA%All HB%All Same. rewrite <- HA, <- HB.
      transitivity (X ∖ (X ∖ A)); [| rewrite Same]; same_points.
    - intros A. rewrite in_map_iff, All. split; [intros (B & <- & _); same_points |].
      intros <-. exists (X ∖ A). rewrite All. split; same_points. }
  rewrite sum_map, (sum_ext _ (fun A => -1 * share w X A)), sum_scale in Flip; [lia |].
  intros A _. unfold share. rewrite <- sum_scale. apply sum_ext. intros i Hi%in_points.
  unfold sign. rewrite has_diff, Hi. destruct (has A i); cbn [andb negb]; lia.
Qed.

Lemma fibre_cases barred X K G :
  respects barred X G ->
  avoids barred (fibre X K G) \/ forall A, In A (fibre X K G) <-> X ∩ A = A.
Proof.
  intros Respects.
  destruct (Exists_dec (fun A => In A (fibre X K G)) barred (fun _ => in_dec N.eq_dec _ _))
    as [(? & Barred & (B & <- & HB & <-)%in_fibre)%Exists_exists | None]; [right | left].
  - intros A. rewrite in_fibre. split; [intros (C & <- & _); same_points |]. intros <-.
    exists (X ∩ A ∪ B ∖ X). repeat split; [| apply (Respects B); auto |]; same_points.
  - intros A ? ?. apply None, Exists_exists. eauto.
Qed.

Theorem weight_criterion barred F w :
  (exists i, has (union F) i = true /\ w i <> 0%N) ->
  (forall E, extension F E -> avoids barred E -> 0 <= sum (share w (union F)) E) ->
  vfc barred F.
Proof.
  intros (j & Hj & Positive) Shares G Distinct Closed Sub Respects. set (X := union F) in *.
  assert (Total : 0 <= sum (share w X) G).
  { apply (sum_by_parts (fun A => A ∖ X)). intros K.
    rewrite <- (sum_ext _ _ _ (fun A _ => share_inside w X A)), <- sum_map.
    pose proof (fibre_extension F G K Distinct Closed Sub) as Extension.
    destruct (fibre_cases _ _ K _ Respects); [now apply Shares |].
    apply Z.eq_le_incl, eq_sym, share_full; [apply Extension | easy]. }
  destruct (Forall_Exists_dec (fun i => balance i G < 0) (fun _ => Z_lt_dec _ _) (points X))
    as [Rare | (i & Hi%in_points & Half)%Exists_exists]; [exfalso | exists i; intuition lia].
  rewrite Forall_forall in Rare. apply in_points in Hj.
  enough (sum (share w X) G < sum (fun _ => 0) (points X)) by (rewrite sum_const in *; lia).
  rewrite share_balance. apply (sum_lt _ _ _ j); auto.
  - intros i Hi%Rare. nia.
  - apply Rare in Hj. nia.
Qed.
