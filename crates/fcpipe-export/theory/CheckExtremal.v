(** The checkers that FC rows are minimal, and that nonFC rows are maximal. *)

From FCPipe Require Export Hints.

(** Generators of the closure of [R] without its set [A]. *)
Definition reduced (R : list N) (A : N) : list N :=
  let others := without A R in others ++ without A (map (N.lor A) others).

Definition check_minimal n (fc_rows : list (list N)) (nonfcs : table (list N)) (hints : list hint) :=
  all_answered (fun R => map (reduced R) R) (shows_under n nonfcs) fc_rows hints.

(** Whether the closure [C] of [R] can gain the set [A], without gaining any other. *)
Definition addable (R : list N) (C : trie) (A : N) : bool :=
  if contains C A then false
  else forallb (fun B => if subset B A then true else contains C (A ∪ B)) R.

Definition check_maximal n (nonfc_rows : list (list N)) (fcs : table (list N)) (hints : list hint) :=
  let universe := subsets n in
  let enlarged R := map (fun A => A :: R) (filter (addable R (span R)) universe) in
  all_answered enlarged (shows_over n fcs) nonfc_rows hints.

(** * Soundness *)

Lemma spans_reduced R A B : spans R B -> B = A \/ spans (reduced R A) B.
Proof.
  assert (Other : forall C, In C R -> A <> C -> In C (reduced R A))
    by (intros; apply in_or_app; left; now apply in_without).
  assert (Lifted : forall C, In C (reduced R A) -> A ∪ C = A \/ In (A ∪ C) (reduced R A)).
  { intros C HC. destruct (N.eq_dec A (A ∪ C)); [auto | right].
    apply in_or_app. right. apply in_without. split; [| easy].
    apply in_app_or in HC as [| [(D & <- & ?)%in_map_iff _]%in_without];
      rewrite ?N.lor_assoc, ?N.lor_diag; now apply in_map. }
  assert (Unions : forall D, spans (reduced R A) D -> A ∪ D = A \/ spans (reduced R A) (A ∪ D)).
  { induction 1 as [| C D HC HD IH]; [left; apply N.lor_0_r |].
    rewrite N.lor_assoc. destruct (Lifted C HC) as [-> |]; auto using spans. }
  induction 1 as [| C D HC _ [-> | HD]]; [right; constructor | |];
    destruct (N.eq_dec A C) as [<- |]; auto using spans, N.lor_diag.
  rewrite N.lor_comm. auto using spans_in.
Qed.

Theorem check_minimal_sound n fc_rows nonfc_rows hints R G :
  check_minimal n fc_rows (numbered nonfc_rows) hints = true ->
  (forall R, In R nonfc_rows -> ~ fc R) -> In R fc_rows -> G ⊑ R -> fc G -> R ⊑ G.
Proof.
  intros Checked Rows HR Sub FC A HA. apply generates_spec, not_false_iff_true. intros Lost.
  destruct (all_answered_sound _ _ _ _ R (reduced R A) Checked HR) as (h & _ & Row%shows_under_sound);
    [now apply in_map |].
  apply (in_row_not_fc _ _ _ Rows Row), (fc_spanned G); [| easy].
  intros B HB. destruct (spans_reduced R A B (Sub B HB)) as [-> |]; [| easy].
  apply spans_in, generates_spec in HB. congruence.
Qed.

(** A new set grows into an addable one, by taking each set of [R] that leaves it new. *)
Lemma grows_addable R G A :
  R ⊑ G -> spans G A -> ~ spans R A -> exists A', spans G A' /\ addable R (span R) A' = true.
Proof.
  intros Sub HA New.
  assert (Grow : forall todo, incl todo R -> exists A', spans G A' /\ ~ spans R A' /\
                 forall B, In B todo -> A' ∪ B = A' \/ spans R (A' ∪ B)).
  { induction todo as [| C todo IH]; [now exists A |].
    intros [HC (A' & HA' & New' & Done)%IH]%incl_cons_inv.
    destruct (generates R (A' ∪ C)) eqn:Old; [| apply not_true_iff_false in Old];
      rewrite generates_spec in Old.
    - exists A'. repeat split; auto. intros B [<- |]; auto.
    - exists (A' ∪ C). repeat split; auto using spans_union. intros B [<- | HB]; [left; same_points |].
      replace (A' ∪ C ∪ B) with (A' ∪ B ∪ C) by same_points.
      destruct (Done B HB) as [-> |]; auto using spans_union, spans_in. }
  destruct (Grow R (incl_refl R)) as (A' & HA' & New' & Done). exists A'. split; [easy |].
  unfold addable. destruct (contains _ A') eqn:Old; [now apply span_spec in Old |].
  apply forallb_forall. intros B [Inside | Old'%span_spec]%Done.
  - now rewrite subset_union, N.lor_comm, Inside, N.eqb_refl.
  - now destruct subset.
Qed.

Theorem check_maximal_sound n fc_rows nonfc_rows hints R G :
  check_maximal n nonfc_rows (numbered fc_rows) hints = true ->
  (forall R, In R fc_rows -> fc R) ->
  In R nonfc_rows -> Forall (below n) G -> R ⊑ G -> ~ fc G -> G ⊑ R.
Proof.
  intros Checked Rows HR Below Sub NonFC A HA%spans_in.
  apply generates_spec, not_false_iff_true. intros New%not_true_iff_false. rewrite generates_spec in New.
  destruct (grows_addable R G A Sub HA New) as (A' & HA' & Addable).
  destruct (all_answered_sound _ _ _ _ R (A' :: R) Checked HR) as (h & _ & Row%shows_over_sound).
  - apply in_map_iff. exists A'. rewrite filter_In, in_subsets. eauto using spans_on.
  - apply NonFC, (fc_spanned (A' :: R)); eauto using spanned_cons, has_row_fc.
Qed.
