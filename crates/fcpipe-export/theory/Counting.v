(** Upper bounds on FC(k, n), by counting and averaging.

    A level claims that any m k-sets on n points are FC, or contain one of its classes. A
    counterexample is a family that refutes this, and a family is excluded if no counterexample
    has it in its closure. *)

From FCPipe Require Export Counts Permutations.

Record level := Level { level_points : nat; level_sets : nat; classes : list (list N) }.

Record counterexample (k : nat) (l : level) (T : list N) := {
  counter_distinct : NoDup T;
  counter_uniform : incl T (k_sets k (level_points l));
  counter_large : level_sets l <= length T;
  counter_nonfc : ~ fc T;
  counter_no_class : ~ has_row (level_points l) (classes l) T;
}.

Definition level_holds (k : nat) (l : level) := forall T, ~ counterexample k l T.
Definition excluded (k : nat) (l : level) (S : list N) := forall T, counterexample k l T -> ~ S ⊑ T.

Lemma uniform_images k n f g T :
  permutes n f g -> incl T (k_sets k n) -> incl (images f T) (k_sets k n).
Proof.
  intros P Sub _ (A & <- & [Below <-]%Sub%in_k_sets)%in_map_iff.
  apply in_k_sets. split; [eauto using below_image | apply (card_image f g), P].
Qed.

Lemma counterexample_images k l f g T :
  permutes (level_points l) f g -> counterexample k l T -> counterexample k l (images f T).
Proof.
  intros P []. pose proof (embeds_back _ _ _ T P).
  split; eauto using (images_distinct (proj1 P)), uniform_images, fc_embeds, has_row_embeds.
  now rewrite length_map.
Qed.

Lemma excluded_embeds k l S S' : embeds (level_points l) S S' -> excluded k l S -> excluded k l S'.
Proof.
  intros (f & g & P & Sub) Excluded T Counter Sub'.
  apply (Excluded (images g T)); [eauto using counterexample_images, permutes_sym |].
  apply (spanned_transpose (proj1 P)). eauto using spanned_trans.
Qed.

Lemma excluded_fc k l S : fc S -> excluded k l S.
Proof. intros FC T [] Sub. eauto using fc_spanned. Qed.

Lemma excluded_class k l S : In S (classes l) -> excluded k l S.
Proof. intros HS T [_ _ _ _ None] Sub. apply None. exists S. auto using embeds_spanned. Qed.

(** * Averaging *)

Definition swap (a b x : nat) : nat := if x =? a then b else if x =? b then a else x.

Lemma swap_permutes n a b : a < n -> b < n -> permutes n (swap a b) (swap a b).
Proof.
  intros Ha Hb. unfold swap. split; intros x; destruct (Nat.eqb_spec x a), (Nat.eqb_spec x b);
    rewrite ?Nat.eqb_refl; repeat match goal with |- context [?i =? ?j] => destruct (Nat.eqb_spec i j) end;
    lia.
Qed.

Definition missing (i : nat) (T : list N) : list N := filter (fun A => negb (has A i)) T.

(** Each k-set misses n - k points. *)
Lemma sum_missing k n T :
  incl T (k_sets k n) ->
  sum (fun i => Z.of_nat (length (missing i T))) (seq 0 n) =
  ((Z.of_nat n - Z.of_nat k) * Z.of_nat (length T))%Z.
Proof.
  intros Uniform.
  rewrite (sum_ext _ (fun i => sum (fun A => 1 + (if has A i then -1 else 0))%Z T)).
  - rewrite sum_swap, <- sum_const. apply sum_ext. intros A [Below%points_below <-]%Uniform%in_k_sets.
    rewrite sum_add, <- sum_filter, (sum_same _ (filter _ _) (points A)), !sum_const, length_seq;
      auto using NoDup_filter, seq_NoDup, points_distinct; [unfold card; lia |].
    intros i. rewrite filter_In, <- in_points. intuition auto.
  - intros i _. rewrite <- (Z.mul_1_l (Z.of_nat _)), <- sum_const. unfold missing. rewrite sum_filter.
    apply sum_ext. intros A _. now destruct has.
Qed.

Section Averaging.
  Variables (k : nat) (before l : level).
  Hypothesis Points : level_points l = S (level_points before).
  Hypotheses (Before : level_holds k before) (Classes : forall S, In S (classes before) -> excluded k l S).

  Lemma few_miss_last T :
    counterexample k l T -> length (missing (level_points before) T) < level_sets before.
  Proof.
    intros Counter. apply Nat.nle_gt. intros Many. set (T' := missing _ T) in *.
    assert (Sub : T' ⊑ T) by apply spanned_incl, incl_filter.
    apply (Before T'). pose proof Counter as [Distinct Uniform _ NonFC _]. split; auto.
    - now apply NoDup_filter.
    - intros A [[Below Size]%Uniform%in_k_sets Last%negb_true_iff]%filter_In.
      apply in_k_sets. split; [| easy]. intros i Hi.
      assert (i <> level_points before) by congruence. apply Below in Hi. lia.
    - eauto using fc_spanned.
    - intros (C & HC%Classes & f & g & [Inverse Fixed] & Embeds).
      apply (excluded_embeds k l C T') with (T := T); auto.
      exists f, g. repeat split; try apply Inverse; auto. intros. apply Fixed. lia.
  Qed.

  Lemma few_miss i T :
    i < level_points l -> counterexample k l T -> length (missing i T) < level_sets before.
  Proof.
    intros Hi Counter. set (last := level_points before).
    assert (P : permutes (level_points l) (swap last i) (swap last i)) by (apply swap_permutes; lia).
    apply (counterexample_images _ _ _ _ _ P), few_miss_last in Counter. unfold missing in *.
    rewrite (length_filter_map _ _ (fun A => negb (has A i))) in Counter; [easy |].
    intros A. rewrite (has_image (proj1 P)). unfold swap. now rewrite Nat.eqb_refl.
  Qed.

  Theorem averaging :
    k <= level_points l ->
    level_sets before * level_points l < level_sets l * (level_points l - k) + level_points l ->
    level_holds k l.
  Proof.
    intros Size Enough T Counter. pose proof Counter as [_ Uniform%sum_missing Large _ _].
    assert (Few : (sum (fun i => Z.of_nat (length (missing i T))) (seq 0 (level_points l)) <=
                   sum (fun _ => Z.of_nat (level_sets before) - 1) (seq 0 (level_points l)))%Z).
    { apply sum_le. intros i Hi%in_seq. apply (few_miss i) in Counter; lia. }
    rewrite Uniform, sum_const, length_seq in Few.
    apply (Nat.mul_le_mono_r _ _ (level_points l - k)) in Large.
    replace (Z.of_nat (level_points l) - Z.of_nat k)%Z with (Z.of_nat (level_points l - k)) in Few; lia.
  Qed.
End Averaging.
