(** The paper's lists L: how many sets of each size a family has. *)

From Coq Require Import Permutation.
From FCPipe Require Export Relabelling.

Definition card (A : N) : nat := length (points A).
Definition count (k : nat) (F : list N) : nat := length (filter (fun A => card A =? k) F).

Lemma card_mask l : NoDup l -> card (mask l) = length l.
Proof.
  intros H. apply Permutation_length, NoDup_Permutation; auto using points_distinct.
  intros i. now rewrite in_points, has_mask.
Qed.

Lemma card_image f g A : inverse f g -> card (image f A) = card A.
Proof.
  intros Inverse. unfold image. rewrite card_mask; [apply length_map |].
  apply distinct_map; [| apply points_distinct]. intros i j _ _ E%(f_equal g).
  now rewrite !(proj1 (Inverse _)) in E.
Qed.

Lemma length_filter_map {T U} (f : T -> U) p q l :
  (forall x, p (f x) = q x) -> length (filter p (map f l)) = length (filter q l).
Proof. intros H. induction l as [| x]; simpl; [| rewrite H; destruct (q x); simpl]; auto. Qed.

Lemma count_images f g k F : inverse f g -> count k (images f F) = count k F.
Proof. intros H. apply length_filter_map. intros A. now rewrite (card_image f g). Qed.

Lemma count_incl k F G : NoDup F -> incl F G -> count k F <= count k G.
Proof.
  intros Distinct Sub. apply NoDup_incl_length; [now apply NoDup_filter |].
  intros A. rewrite !filter_In. intuition auto.
Qed.

Lemma count_insert k F A G :
  count k (F ++ A :: G) = count k (F ++ G) + if card A =? k then 1 else 0.
Proof.
  unfold count. rewrite !filter_app, !length_app. simpl. destruct (card A =? k); simpl; lia.
Qed.

Lemma count_none k F : (forall A, In A F -> card A <> k) -> count k F = 0.
Proof.
  unfold count. induction F as [| A]; simpl; intros H; [easy |].
  destruct (Nat.eqb_spec (card A) k); [now destruct (H A); auto | auto].
Qed.

(** Induction that adds the sets of a family from small to large. *)
Lemma by_size (P : list N -> Prop) :
  P [] ->
  (forall F A G, (forall B, In B (F ++ G) -> card B <= card A) -> P (F ++ G) -> P (F ++ A :: G)) ->
  forall F, P F.
Proof.
  intros Base Step.
  assert (Largest : forall F A, exists B, In B (A :: F) /\ forall C, In C (A :: F) -> card C <= card B).
  { induction F as [| B F IH]; intros A.
    - exists A. simpl. intuition (subst; auto).
    - destruct (IH B) as (C & HC & Max), (le_lt_dec (card A) (card C)); [exists C | exists A];
        (split; [auto with datatypes | intros D [<- | HD%Max]; lia]). }
  intros F. remember (length F) as n eqn:Length. revert F Length.
  induction n; intros [| A F] Length; try easy.
  destruct (Largest F A) as (B & (F1 & F2 & E)%in_split & Max). rewrite E in *. apply Step.
  - intros C HC. apply Max. rewrite in_app_iff in *. simpl. tauto.
  - apply IHn. rewrite length_app in *. simpl in Length. lia.
Qed.

(** * Lists *)

Definition at_least (L : list nat) (F : list N) := forall k, nth k L 0 <= count k F.
Definition at_most (L : list nat) (F : list N) := forall k, count k F <= nth k L 0.

Definition list_of (F : list N) : list nat :=
  map (fun k => count k F) (seq 0 (S (list_max (map card F)))).

Lemma nth_list_of k F : nth k (list_of F) 0 = count k F.
Proof.
  unfold list_of. set (top := list_max _). destruct (le_lt_dec k top).
  - rewrite (nth_indep _ 0 (count 0 F)) by (rewrite length_map, length_seq; lia).
    now rewrite (map_nth (fun k => count k F)), seq_nth by lia.
  - rewrite nth_overflow by now rewrite length_map, length_seq.
    symmetry. apply count_none. intros A HA.
    assert (Top : Forall (fun k => k <= top) (map card F)) by now apply list_max_le.
    rewrite Forall_map, Forall_forall in Top. apply Top in HA. lia.
Qed.

Fixpoint within (L L' : list nat) : bool :=
  match L with [] => true | c :: L => (c <=? hd 0 L') && within L (tl L') end.

Lemma within_spec L L' : within L L' = true <-> forall k, nth k L 0 <= nth k L' 0.
Proof.
  revert L'. induction L as [| c L IH]; intros L'.
  - split; [intros _ []; simpl; lia | easy].
  - assert (Head : hd 0 L' = nth 0 L' 0) by now destruct L'.
    assert (Tail : forall k, nth k (tl L') 0 = nth (S k) L' 0) by (intros []; now destruct L').
    cbn [within]. rewrite andb_true_iff, Nat.leb_le, IH, Head. setoid_rewrite Tail.
    split; [intros [] []; simpl; auto | intros H; exact (conj (H 0) (fun k => H (S k)))].
Qed.

(** [L] with one more set of size [k]. *)
Fixpoint grow (L : list nat) (k : nat) : list nat :=
  match k with 0 => S (hd 0 L) :: tl L | S k => hd 0 L :: grow (tl L) k end.

Lemma nth_grow L k j : nth j (grow L k) 0 = nth j L 0 + if k =? j then 1 else 0.
Proof.
  revert L j. induction k; intros [] [| j]; simpl; rewrite ?IHk; try lia; destruct j; simpl; lia.
Qed.

(** [L] has no set larger than [k]. *)
Definition ends_by (k : nat) (L : list nat) : bool := within (skipn (S k) L) [].

Lemma ends_by_complete k L : (forall j, k < j -> nth j L 0 = 0) -> ends_by k L = true.
Proof.
  intros H. apply within_spec. intros j.
  assert (Skip : forall s (L : list nat), nth j (skipn s L) 0 = nth (s + j) L 0)
    by (induction s; intros []; simpl; auto; now destruct j).
  rewrite Skip, H; lia.
Qed.
