(** The checker that no two rows have the same closure, however they are relabelled.

    Irreducible families have the same closure only if they have the same sets. A hash that no
    relabelling changes tells nearly all rows apart, and the few that tie are tried in every way. *)

From Coq Require Import FMapPositive.
From FCPipe Require Export Permutations.

(** No set of [F] is repeated, empty or a union of others, and its points leave no gap. *)
Definition check_irreducible (F : list N) : bool :=
  no_repeats F && has_points (width (union F)) F &&
  forallb (fun A => negb (generates (without A F) A)) F.

(** * The hash

    This is colour refinement: a set takes its colour from its points, and a point from its sets.
    Colours are only ever summed, so neither the names of points nor the order of sets matters. *)

(** Any function would be sound. This one takes 14 bits from the middle of a square. *)
Definition mix (x : Z) : Z := Z.land (Z.shiftr (Z.square (x + 4567)) 5) 16383.

Definition set_colour (colours : list Z) (A : N) : Z := sum (fun i => nth i colours 0%Z) (points A).

Definition refine (n : nat) (F : list N) (colours : list Z) : list Z :=
  let coloured := map (fun A => (A, mix (set_colour colours A))) F in
  map (fun i => mix (sum (fun '(A, x) => if has A i then x else 0%Z) coloured)) (seq 0 n).

Definition hash (n : nat) (F : list N) : positive :=
  let colours := refine n F (refine n F (refine n F (map (fun _ => 1%Z) (seq 0 n)))) in
  Z.to_pos (sum (fun A => Z.square (set_colour colours A)) F).

(** * Ties *)

(** Whether images for the first [m] points can be put before [chosen], so that [F] goes into [G]. *)
Fixpoint can_match (n : nat) (F G : list N) (m : nat) (chosen : list nat) : bool :=
  match m with
  | 0 => forallb (fun A => mem (image_by chosen A) G) F
  | S m =>
    existsb (fun j => if existsb (Nat.eqb j) chosen then false else can_match n F G m (j :: chosen))
      (seq 0 n)
  end.

Definition may_be_copies (n : nat) (F G : list N) : bool :=
  if length F =? length G then can_match n F G (width (union F)) [] else false.

Definition bucket (key : positive) (seen : PositiveMap.t (list (list N))) : list (list N) :=
  match PositiveMap.find key seen with Some rows => rows | None => [] end.

Fixpoint check_ties (n : nat) (rows : list (list N)) (seen : PositiveMap.t (list (list N))) : bool :=
  match rows with
  | [] => true
  | R :: rest =>
    let key := hash n R in
    let ties := bucket key seen in
    if existsb (fun earlier => may_be_copies n earlier R) ties then false
    else check_ties n rest (PositiveMap.add key (R :: ties) seen)
  end.

Definition check_distinct (n : nat) (rows : list (list N)) : bool :=
  forallb check_irreducible rows && check_ties n rows (PositiveMap.empty _).

(** * Soundness *)

Lemma irreducible_incl F G :
  (forall A, In A F -> ~ spans (without A F) A) -> F ⊑ G -> G ⊑ F -> incl F G.
Proof.
  intros Irreducible FG GF A HA. destruct (in_dec N.eq_dec A G) as [| Missing]; [easy |].
  destruct (Irreducible A HA).
  assert (Parts : forall B C, B ∪ C ∪ A = A -> B ∪ A = A /\ C ∪ A = A)
    by (intros B C <-; split; same_points).
  assert (Proper : forall B, spans F B -> B ∪ A = A -> B = A \/ spans (without A F) B).
  { induction 1 as [| B C HB _ IH]; [right; constructor |]. intros [InB InC]%Parts.
    destruct (N.eq_dec A B) as [<- |]; [left; now rewrite N.lor_comm |].
    destruct (IH InC) as [-> |]; [now left | right]. constructor; [now apply in_without | easy]. }
  enough (forall B, spans G B -> B ∪ A = A -> spans (without A F) B) by auto using N.lor_diag.
  induction 1 as [| B C HB _ IH]; [constructor |]. intros [InB InC]%Parts.
  destruct (Proper B (GF B HB) InB) as [-> |]; [easy | auto using spans_union].
Qed.

Lemma check_irreducible_sound F :
  check_irreducible F = true ->
  NoDup F /\ (forall i, has (union F) i = true <-> i < width (union F)) /\
  forall A, In A F -> ~ spans (without A F) A.
Proof.
  intros [[?%no_repeats_sound Points]%andb_prop Sets]%andb_prop. rewrite forallb_forall in Sets.
  split; [easy |]. split; [now apply has_points_sound |].
  intros A HA%Sets%negb_true_iff Spans%generates_spec. congruence.
Qed.

Section Copies.
  Variables (n : nat) (F G : list N) (f g : nat -> nat).
  Hypotheses (Inverse : inverse f g) (Same : forall A, In A G <-> In A (images f F)).
  Hypotheses (DistinctF : NoDup F) (DistinctG : NoDup G).
  Hypotheses (BelowF : Forall (below n) F) (BelowG : Forall (below n) G).

  Lemma points_stay i : has (union F) i = true -> i < n /\ f i < n.
  Proof.
    rewrite Forall_forall in *. intros (A & HA & Hi)%has_union_of. split; [now apply (BelowF A) |].
    apply (BelowG (image f A)); [now apply Same, in_map | apply in_image; eauto].
  Qed.

  Lemma sum_copy h h' : (forall A, In A F -> h' (image f A) = h A) -> sum h' G = sum h F.
  Proof.
    intros H. rewrite (sum_same _ G (images f F)), sum_map; auto using sum_ext, (images_distinct Inverse).
  Qed.

  Definition agree (c c' : list Z) :=
    forall i, has (union F) i = true -> nth (f i) c' 0%Z = nth i c 0%Z.

  Lemma agree_map h h' :
    (forall i, h' (f i) = h i) -> agree (map h (seq 0 n)) (map h' (seq 0 n)).
  Proof.
    assert (Nth : forall (h : nat -> Z) i, i < n -> nth i (map h (seq 0 n)) 0%Z = h i).
    { intros k i Hi. rewrite (nth_indep _ _ (k 0)) by now rewrite length_map, length_seq.
      now rewrite map_nth, seq_nth. }
    intros H i []%points_stay. now rewrite !Nth.
  Qed.

  Lemma agree_set c c' A : agree c c' -> In A F -> set_colour c' (image f A) = set_colour c A.
  Proof.
    intros Agree HA. unfold set_colour. rewrite (sum_same _ _ (map f (points A))), sum_map.
    - apply sum_ext. intros i Hi%in_points. apply Agree, has_union_of. eauto.
    - apply points_distinct.
    - apply (NoDup_map_inv g). rewrite map_map, (map_ext _ (fun i => i)), map_id by apply Inverse.
      apply points_distinct.
    - intros i. rewrite in_points. apply has_mask.
  Qed.

  Lemma agree_refine c c' : agree c c' -> agree (refine n F c) (refine n G c').
  Proof.
    intros Agree. apply agree_map. intros i. f_equal. rewrite !sum_map. apply sum_copy. intros A HA.
    now rewrite (has_image Inverse), (proj1 (Inverse i)), (agree_set c c').
  Qed.

  Lemma hash_copy : hash n F = hash n G.
  Proof.
    unfold hash. f_equal. symmetry. apply sum_copy. intros A HA. f_equal.
    apply agree_set; [| easy]. do 3 apply agree_refine. now apply agree_map.
  Qed.

  Lemma match_found :
    (forall i, has (union F) i = true <-> i < width (union F)) -> may_be_copies n F G = true.
  Proof.
    unfold may_be_copies. set (M := width _). intros Points.
    assert (Length : length F = length G).
    { pose proof (sum_copy (fun _ => 1%Z) (fun _ => 1%Z) (fun _ _ => eq_refl)) as H.
      rewrite !sum_const in H. lia. }
    rewrite Length, Nat.eqb_refl.
    enough (H : forall m rest, m + rest = M -> can_match n F G m (map f (seq m rest)) = true)
      by (apply (H M 0); lia).
    induction m as [| m IH]; intros rest Sum; cbn [can_match].
    - apply forallb_forall. intros A HA. apply mem_spec, Same.
      rewrite image_by_spec, (image_ext _ f); [now apply in_map |]. intros i Hi.
      assert (i < M) by (apply Points, has_union_of; eauto). unfold apply.
      rewrite (nth_indep _ _ (f 0)), map_nth, seq_nth; rewrite ?length_map, ?length_seq; auto; lia.
    - apply existsb_exists. exists (f m). split.
      + apply in_seq. destruct (points_stay m); [apply Points |]; lia.
      + destruct existsb eqn:Used; [| apply (IH (S rest)); lia].
        apply existsb_exists in Used as (? & (j & <- & Hj%in_seq)%in_map_iff & E%Nat.eqb_eq).
        apply (f_equal g) in E. rewrite !(proj1 (Inverse _)) in E. lia.
  Qed.
End Copies.

Lemma copies_tie n F G :
  check_irreducible F = true -> check_irreducible G = true ->
  Forall (below n) F -> Forall (below n) G -> copies F G ->
  hash n F = hash n G /\ may_be_copies n F G = true.
Proof.
  intros (? & Points & IrreducibleF)%check_irreducible_sound (? & _ & IrreducibleG)%check_irreducible_sound.
  intros ? ? (f & g & Inverse & FG & GF). pose proof (inverse_sym _ _ Inverse) as Back.
  assert (Same : forall A, In A G <-> In A (images f F)).
  { split; revert A; [now apply irreducible_incl |].
    rewrite <- (images_inverse Back G). apply incl_map, irreducible_incl; [easy | |].
    - now apply (spanned_transpose Inverse).
    - rewrite <- (images_inverse Inverse F). now apply spanned_images. }
  eauto using hash_copy, match_found.
Qed.

Lemma check_ties_sound n rows seen :
  check_ties n rows seen = true ->
  (forall R E, In R rows -> In E (bucket (hash n R) seen) -> may_be_copies n E R <> true) /\
  ForallOrdPairs (fun E R => hash n E = hash n R -> may_be_copies n E R <> true) rows.
Proof.
  revert seen. induction rows as [| F rows IH]; intros seen; [now repeat constructor |].
  cbn [check_ties]. destruct existsb eqn:Tie; [easy |]. intros [Later Pairs]%IH. split.
  - intros R E [<- | HR] HE.
    + intros Copies. apply not_true_iff_false in Tie. apply Tie, existsb_exists. eauto.
    + apply (Later R E HR). unfold bucket at 1. destruct (Pos.eq_dec (hash n R) (hash n F)) as [Same |].
      * rewrite Same in *. rewrite PositiveMap.gss. now right.
      * now rewrite PositiveMap.gso.
  - constructor; [| easy]. apply Forall_forall. intros R HR Same. apply (Later R F HR).
    unfold bucket at 1. rewrite <- Same, PositiveMap.gss. now left.
Qed.

Theorem check_distinct_sound n rows :
  check_distinct n rows = true -> (forall R, In R rows -> Forall (below n) R) ->
  ForallOrdPairs (fun F G => ~ copies F G) rows.
Proof.
  intros [Irreducible [_ Pairs]%check_ties_sound]%andb_prop Below. rewrite forallb_forall in Irreducible.
  induction Pairs as [| F rows First _ IH]; constructor; [| auto with datatypes].
  rewrite Forall_forall in *. intros G HG Copies.
  destruct (copies_tie n F G) as [Hash Match]; auto with datatypes. now apply (First G).
Qed.
