(** The checker for nonFC rows: the conditions of Theorem 2, one by one. *)

From FCPipe Require Export NonFCCriterion.
From FCPipe Require Import Table.

Definition check_extension (F E : list N) : bool :=
  let in_E := get (put_all (fun _ => true) E (constant false)) in
  (union E ∖ union F =? ∅)%N &&
  forallb (fun A => forallb (fun B => in_E (A ∪ B)) (F ++ E)) E.

Definition check_nonfc (F : list N) (terms : list (N * list N)) : bool :=
  let terms := map (fun '(c, E) => (c, nodup N.eq_dec E)) terms in
  forallb (fun '(_, E) => check_extension F E) terms &&
  forallb (fun i => combined_balance i terms <? 0)%Z (points (union F)).

Lemma check_extension_sound F E : NoDup E -> check_extension F E = true -> extension F E.
Proof.
  intros Distinct [Within%N.eqb_eq Unions]%andb_prop.
  assert (Absorbs : absorbs E (F ++ E)).
  { intros A B HA HB. rewrite forallb_forall in Unions. apply Unions in HA.
    rewrite forallb_forall in HA. apply HA in HB.
    rewrite get_put_all, get_constant in HB. now destruct in_dec. }
  split; auto; try (intros A B ? ?; apply Absorbs; auto with datatypes).
  intros A i HA Hi. assert (Point : has (union E) i = true) by (apply has_union_of; eauto).
  apply (f_equal (fun A => has A i)) in Within. clear Unions. by_cases.
Qed.

Theorem check_nonfc_sound F terms : check_nonfc F terms = true -> ~ fc F.
Proof.
  unfold check_nonfc. rewrite andb_true_iff, !forallb_forall. intros [Extensions Rare].
  eapply nonfc_criterion; [| intros i Hi; now apply Z.ltb_lt, Rare, in_points].
  intros c E H. apply check_extension_sound; [| apply (Extensions _ H)].
  apply in_map_iff in H as ([] & [= _ <-] & _). apply NoDup_nodup.
Qed.
