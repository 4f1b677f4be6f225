(** The checker for FC rows: a tree of cases, with arcs and pairs at each leaf
    that bound the share of the extensions in that case from below. *)

From FCPipe Require Export WeightCriterion.
From FCPipe Require Import Table.
Open Scope Z_scope.

(** An arc (A, G, x) moves x from A ∪ G to A. *)
Definition arc : Type := N * N * N.

(** A pair (A, G, x, B) gives x to A and to B. A ∪ B ∪ G pays x, and so does the bound. *)
Definition pair : Type := arc * N.

(** A leaf makes its flow on demand, so that one flow at a time is unpacked. *)
Inductive tree :=
| Leaf (flow : unit -> list arc * list pair)
| Split (A : N) (with_A without_A : tree).

(** The extensions with all of [inside] and nothing of [outside]. They are
    closed under union with each set of [known]. *)
Record case := { inside : table bool; outside : table bool; known : table bool }.

Definition mark := put_all (fun _ => true).
Definition add (A : N) (x : Z) (r : table Z) := put A (get r A + x) r.

Definition push (r : table Z) (a : arc) : table Z :=
  let '(A, G, x) := a in add A (Z.of_N x) (add (A ∪ G) (- Z.of_N x) r).

Definition push_pair (r : table Z) (p : pair) : table Z :=
  let '(A, G, x, B) := p in add A (Z.of_N x) (add B (Z.of_N x) (add (A ∪ B ∪ G) (- Z.of_N x) r)).

Definition paid : list pair -> Z := sum (fun '(_, _, x, _) => Z.of_N x).

Section Checker.
  Variables (universe : list N) (shares : table Z).

  Definition take (A : N) (c : case) : case :=
    let forced := map (N.lor A) (filter (get (known c)) universe) in
    {| inside := mark forced (inside c); outside := outside c; known := mark forced (known c) |}.

  Definition leave (A : N) (c : case) : case :=
    {| inside := inside c; outside := mark [A] (outside c); known := known c |}.

  (** The least that [A] can add to the total of [r] over an extension. *)
  Definition least (c : case) (r : table Z) (A : N) : Z :=
    if get (inside c) A then get r A else if get (outside c) A then 0 else Z.min 0 (get r A).

  Definition check_leaf (c : case) '((flow, pairs) : list arc * list pair) : bool :=
    forallb (fun '(_, G, _) => get (known c) G) flow &&
    forallb (fun '(_, G, _, _) => get (known c) G) pairs &&
    (paid pairs <=? sum (least c (fold_left push_pair pairs (fold_left push flow shares))) universe).

  Definition impossible (c : case) : bool :=
    existsb (fun A => if get (outside c) A then get (inside c) A else false) universe.

  Fixpoint check_tree (c : case) (t : tree) : bool :=
    match t with
    | Leaf flow => if check_leaf c (flow tt) then true else impossible c
    | Split A yes no => if check_tree (take A c) yes then check_tree (leave A c) no else false
    end.
End Checker.

Definition check_fc (F : list N) (weights : list N) (t : tree) : bool :=
  let X := union F in
  let w i := nth i weights 0%N in
  let universe := subsets (width X) in
  let none := constant false in
  existsb (fun i => negb (w i =? 0)%N) (points X) &&
  check_tree universe (put_all (share w X) universe (constant 0))
    {| inside := none; outside := none; known := mark (closure F) none |} t.

(** * Soundness *)

Lemma get_mark keys t A : get (mark keys t) A = true -> In A keys \/ get t A = true.
Proof. unfold mark. rewrite get_put_all. destruct in_dec; auto. Qed.

Section Soundness.
  Variables (universe : list N) (shares : table Z) (E : list N).
  Hypotheses (Universe : NoDup universe) (Within : incl E universe).
  Hypotheses (Distinct : NoDup E) (Closed : closed E).

  Record fits (c : case) := {
    fits_inside : forall A, get (inside c) A = true -> In A E;
    fits_outside : forall A, get (outside c) A = true -> ~ In A E;
    fits_known : forall A G, get (known c) G = true -> In A E -> In (A ∪ G) E;
  }.

  Lemma fits_take c A : fits c -> In A E -> fits (take universe A c).
  Proof.
    intros [Inside Outside Known] HA.
    assert (Forced : incl (map (N.lor A) (filter (get (known c)) universe)) E)
      by (intros _ (G & <- & [_ HG]%filter_In)%in_map_iff; auto).
    split; simpl; [intros B [|]%get_mark | | intros B G [|]%get_mark]; auto.
  Qed.

  Lemma fits_leave c A : fits c -> ~ In A E -> fits (leave A c).
  Proof. intros [] HA. split; auto. intros B [[<- | []] |]%get_mark; auto. Qed.

  Lemma total_add A x r :
    sum (get (add A x r)) E = sum (get r) E + if in_dec N.eq_dec A E then x else 0.
  Proof.
    rewrite <- sum_single, <- sum_add by assumption. apply sum_ext. intros B _.
    unfold add. rewrite get_put. destruct (N.eqb_spec A B); subst; lia.
  Qed.

  Lemma total_flow c flow r :
    fits c -> forallb (fun '(_, G, _) => get (known c) G) flow = true ->
    sum (get (fold_left push flow r)) E <= sum (get r) E.
  Proof.
    intros Fits. revert r. induction flow as [| [[A G] x] flow IH]; simpl; intros r; [lia |].
    intros [HG Rest]%andb_prop. rewrite IH, !total_add by assumption.
    pose proof (fits_known c Fits A G HG). do 2 destruct in_dec; tauto || lia.
  Qed.

  Lemma total_pairs c pairs r :
    fits c -> forallb (fun '(_, G, _, _) => get (known c) G) pairs = true ->
    sum (get (fold_left push_pair pairs r)) E <= sum (get r) E + paid pairs.
  Proof.
    intros Fits. unfold paid. revert r.
    induction pairs as [| [[[A G] x] B] pairs IH]; simpl; intros r; [lia |].
    intros [HG Rest]%andb_prop. rewrite IH, !total_add by assumption.
    pose proof (fits_known c Fits (A ∪ B) G HG). pose proof (Closed A B).
    do 3 destruct in_dec; tauto || lia.
  Qed.

  Lemma total_least c r : fits c -> sum (least c r) universe <= sum (get r) E.
  Proof.
    intros [Inside Outside _].
    rewrite (sum_same _ E (filter (fun A => mem A E) universe)); auto using NoDup_filter.
    - rewrite sum_filter. apply sum_le. intros A _. unfold least.
      specialize (Inside A). specialize (Outside A). rewrite <- mem_spec in *.
      destruct (get (inside c) A), (get (outside c) A), (mem A E); intuition (easy || lia).
    - intros A. rewrite filter_In, mem_spec. intuition auto.
  Qed.

  Lemma check_tree_sound t c :
    fits c -> check_tree universe shares c t = true -> 0 <= sum (get shares) E.
  Proof.
    revert c. induction t as [flow | A yes IHyes no IHno]; simpl; intros c Fits.
    - destruct check_leaf eqn:Leaf.
      + destruct (flow tt) as [arcs pairs]. intros _.
        apply andb_prop in Leaf as [[Arcs Pairs]%andb_prop Bound%Z.leb_le].
        rewrite total_least in Bound by assumption.
        pose proof (total_pairs c pairs (fold_left push arcs shares) Fits Pairs).
        pose proof (total_flow c arcs shares Fits Arcs). lia.
      + intros (A & _ & [Out In]%andb_prop)%existsb_exists. destruct Fits. firstorder.
    - intros [Yes No]%andb_prop.
      destruct (in_dec N.eq_dec A E); eauto using fits_take, fits_leave.
  Qed.
End Soundness.

Theorem check_fc_sound F weights t : check_fc F weights t = true -> fc F.
Proof.
  intros [(i & Hi%in_points & Positive%negb_true_iff%N.eqb_neq)%existsb_exists Tree]%andb_prop.
  apply (weight_criterion F (fun i => nth i weights 0%N)); [eauto |]. intros E HE.
  assert (Within : incl E (subsets (width (union F)))).
  { intros A HA. apply in_subsets. revert A HA. now apply Forall_forall, extension_below. }
  destruct HE as [Distinct Closed Absorbs _].
  apply (check_tree_sound _ _ E) in Tree; auto using subsets_distinct.
  - erewrite sum_ext; [exact Tree |]. intros A HA%Within.
    rewrite get_put_all. now destruct in_dec.
  - split; simpl; try (intros A; now rewrite get_constant).
    intros A G [HG%in_closure_iff | HG]%get_mark; [eauto using absorbs_spans |].
    now rewrite get_constant in HG.
Qed.
