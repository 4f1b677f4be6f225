(** The paper's Theorem 2, after Poonen: if some extensions of F, counted with
    multiplicities, leave every point of F rare, then F is not FC.

    The counterexample is a tower. It starts from all subsets of the first m
    points, where each balance is 0. Each storey takes one new point, and adds
    one extension and with it that extension's balances. Enough storeys outweigh
    the closure of F, which is put in last.

    Its fibres are those extensions, the closure, and full power sets. So it also
    refutes V-FC, if the extensions and the closure have no barred set. *)

From FCPipe Require Export Families.

Lemma balance_lift i T G : has T i = false -> balance i (map (N.lor T) G) = balance i G.
Proof.
  intros H. unfold balance. rewrite sum_map. apply sum_ext. intros A _.
  unfold sign. now rewrite has_union, H.
Qed.

Lemma balance_stack i n F G :
  i < n -> balance i (stack n F G) = (balance i F + balance i G)%Z.
Proof.
  intros H. rewrite <- (balance_lift i (single n) G) by by_cases. apply sum_app.
Qed.

Lemma balance_subsets i n : i < n -> balance i (subsets n) = 0%Z.
Proof.
  induction 1 as [| n]; simpl; [| rewrite balance_stack; lia].
  unfold balance, stack. rewrite sum_app, sum_map, <- sum_add.
  rewrite (sum_ext _ (fun _ => 0%Z)), sum_const; [easy |].
  intros A H%in_subsets%below_top. unfold sign. now rewrite has_union, has_single, Nat.eqb_refl, H.
Qed.

Lemma stack_absorbs n F G H : absorbs F H -> absorbs G H -> absorbs (stack n F G) H.
Proof.
  intros HF HG A B [HA | (C & <- & HC)]%in_stack HB; apply in_stack; auto.
  rewrite <- N.lor_assoc. eauto.
Qed.

Lemma stack_closed n F G : closed F -> closed G -> absorbs G F -> closed (stack n F G).
Proof.
  intros HF HG GF A B HA [HB | (D & <- & HD)]%in_stack; [now apply (stack_absorbs n F G F) |].
  apply in_stack. right. apply in_stack in HA as [HA | (C & <- & HC)].
  - exists (D ∪ A). split; [same_points | auto].
  - exists (D ∪ C). split; [same_points | auto].
Qed.

Lemma stack_respects barred X n F G :
  below n X -> Forall (below n) G -> (forall A, In A F -> ~ In (X ∩ A) barred) ->
  respects barred X G -> respects barred X (stack n F G).
Proof.
  rewrite Forall_forall.
  intros New%below_top Below Avoids Respects A B [HA%Avoids | (C & <- & HC)]%in_stack Barred Same; [easy |].
  assert (Outside : forall i, has (B ∖ X) i = has ((single n ∪ C) ∖ X) i) by now rewrite Same.
  apply in_stack. right. exists (B ∖ single n). split.
  - apply split_point. specialize (Outside n).
    now rewrite !has_diff, has_union, has_single, Nat.eqb_refl, New, !andb_true_r in Outside.
  - apply (Respects C _ HC); pose proof (below_top _ _ (Below C HC)) as Old; clear Below Avoids Respects Same.
    + replace (X ∩ C) with (X ∩ (single n ∪ C)); [easy | clear Outside; same_points].
    + apply has_ext. intros i. specialize (Outside i). by_cases.
Qed.

Section Tower.
  Variables barred F : list N.
  Let m := width (union F).

  (** A family on [n] points, with every set that has all the new points. *)
  Record tower (n : nat) (U : list N) := {
    tower_height : m <= n;
    tower_below : Forall (below n) U;
    tower_distinct : NoDup U;
    tower_closed : closed U;
    tower_absorbs : absorbs U F;
    tower_roof : forall A, below n A -> (forall i, m <= i < n -> has A i = true) -> In A U;
    tower_respects : respects barred (union F) U;
  }.

  Lemma tower_base : tower m (subsets m).
  Proof.
    split; auto using subsets_below, subsets_distinct.
    - intros A B. rewrite !in_subsets. apply below_union.
    - intros A B. rewrite !in_subsets. intros HA HB%spans_in%spans_below. now apply below_union.
    - intros. now apply in_subsets.
    - intros A B. rewrite !in_subsets. intros HA _ Same i Hi.
      destruct (has (union F) i) eqn:Inside; [now apply below_width |].
      apply HA. apply (f_equal (fun C => has C i)) in Same.
      now rewrite !has_diff, Inside, Hi, !andb_true_r in Same.
  Qed.

  Lemma tower_storey n U E :
    tower n U -> extension F E -> avoids barred E ->
    exists U', tower (S n) U' /\
               forall i, i < m -> balance i U' = (balance i E + balance i U)%Z.
  Proof.
    intros [Height Below Distinct Closed Absorbs Roof Respects] HE Avoids.
    pose proof (extension_below _ _ HE) as BelowE. destruct HE as [DistinctE ClosedE AbsorbsE PointsE].
    set (T := mask (seq m (n - m))). set (L := map (N.lor T) E).
    assert (HT : forall i, has T i = true <-> m <= i < n)
      by (intros; unfold T; rewrite has_mask, in_seq; lia).
    assert (BelowL : Forall (below n) L).
    { apply Forall_map. revert BelowE. apply Forall_impl. intros A HA.
      apply below_union; [intros i; apply HT | eauto using below_le]. }
    exists (stack n L U). split; [split |].
    - lia.
    - now apply stack_below.
    - apply stack_distinct; auto. apply (distinct_lift m); auto. apply HT.
    - apply stack_closed; auto.
      + intros _ _ (A & <- & HA)%in_map_iff (B & <- & HB)%in_map_iff.
        apply in_map_iff. exists (A ∪ B). split; [same_points | auto].
      + rewrite Forall_forall in *. intros A B HA HB. apply Roof; auto using below_union.
        apply in_map_iff in HB as (C & <- & _). intros i Hi%HT. by_cases.
    - apply stack_absorbs; auto. intros _ B (A & <- & HA)%in_map_iff HB.
      rewrite <- N.lor_assoc. apply in_map. auto.
    - intros A HA New. apply in_stack. right. exists (A ∖ single n). split.
      + apply split_point, New. lia.
      + apply Roof; [now apply below_remove |]. intros i Hi. specialize (New i). by_cases.
    - apply stack_respects; eauto using below_le, below_width.
      intros _ (A & <- & HA)%in_map_iff Barred%Avoids. apply Barred.
      replace (union F ∩ (T ∪ A)) with A; [easy |]. apply has_ext. intros i.
      generalize (PointsE A i HA) (proj1 (HT i)) (below_width (union F) i). fold m. clear. by_cases.
    - intros i Hi. unfold L. rewrite balance_stack, balance_lift; try lia.
      specialize (HT i). by_cases.
  Qed.

  Lemma tower_of Es :
    Forall (fun E => extension F E /\ avoids barred E) Es ->
    exists n U, tower n U /\ forall i, i < m -> balance i U = sum (balance i) Es.
  Proof.
    induction 1 as [| E Es [HE Avoids] _ (n & U & HU & Sum)].
    - exists m, (subsets m). split; [apply tower_base | intros; now apply balance_subsets].
    - destruct (tower_storey n U E) as (U' & HU' & Sum'); auto.
      exists (S n), U'. split; auto. intros i Hi. now rewrite Sum', Sum.
  Qed.

  Lemma counterexample Es :
    avoids barred (closure F) -> Forall (fun E => extension F E /\ avoids barred E) Es ->
    (forall i, has (union F) i = true -> balance i (closure F) + sum (balance i) Es < 0)%Z ->
    ~ vfc barred F.
  Proof.
    intros Avoids (n & U & [Height Below Distinct Closed Absorbs _ Respects] & Sum)%tower_of Rare HF.
    destruct (HF (stack n (closure F) U)) as (i & Hi & Half).
    - apply stack_distinct; auto using closure_distinct.
      apply Forall_forall. intros A HA%in_closure_iff%spans_below. eauto using below_le.
    - apply stack_closed; auto using closure_closed.
      intros A B HA HB%in_closure_iff. eauto using absorbs_spans.
    - intros A HA. apply in_stack. left. now apply in_closure_iff, spans_in.
    - apply stack_respects; eauto using below_le, below_width.
      intros A HA Barred%Avoids. apply Barred. replace (union F ∩ A) with A; [easy |].
      apply in_closure_iff in HA. apply has_ext. intros i.
      generalize (spans_points F A i HA). clear. by_cases.
    - pose proof (below_width _ _ Hi). apply Rare in Hi.
      rewrite balance_stack, Sum in Half; lia.
  Qed.
End Tower.

Definition combined_balance (i : nat) (terms : list (N * list N)) : Z :=
  sum (fun '(c, E) => Z.of_N c * balance i E)%Z terms.

Theorem nonfc_criterion barred F terms :
  avoids barred (closure F) ->
  (forall c E, In (c, E) terms -> extension F E /\ avoids barred E) ->
  (forall i, has (union F) i = true -> combined_balance i terms < 0)%Z ->
  ~ vfc barred F.
Proof.
  intros Avoids Extensions Rare. set (d := S (length (closure F))).
  apply (counterexample _ F (flat_map (fun '(c, E) => repeat E (d * N.to_nat c)) terms) Avoids).
  - apply Forall_forall. intros E ([c E'] & H & ->%repeat_spec)%in_flat_map. eauto.
  - intros i Hi%Rare.
    assert (Small : (balance i (closure F) <= sum (fun _ => 1) (closure F))%Z)
      by (apply sum_le; intros; unfold sign; by_cases).
    rewrite sum_const in Small.
    replace (sum (balance i) _) with (Z.of_nat d * combined_balance i terms)%Z; [nia |].
    unfold combined_balance. rewrite sum_flat_map, <- sum_scale.
    apply sum_ext. intros [c E] _. rewrite sum_repeat. lia.
Qed.
