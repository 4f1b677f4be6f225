(** The checker for the levels of Counting.v. *)

From FCPipe Require Export Counting Hints.

(** The proof that a family S is excluded. *)
Inductive exclusion :=
(** S contains an entry: an FC row, a class of the level, or a lemma. *)
| Contains (h : hint)
(** S with the set A is excluded, so A is no candidate in the rest of the proof. *)
| Add (A : N) (with_A rest : exclusion)
(** S and the candidates that are left are too few for a counterexample. *)
| Count.

(** A family that took more than one step to exclude becomes an entry. *)
Definition learn (entries : table (list N)) (S : list N) (proof : exclusion) : table (list N) :=
  match proof with Contains _ => entries | _ => append entries S end.

Section Checker.
  Variables (k : nat) (l : level).
  Let n := level_points l.

  Fixpoint check_exclusion entries (S candidates : list N) (proof : exclusion) : bool :=
    match proof with
    | Contains h => shows_over n entries S h
    | Add A with_A rest =>
      let others := without A candidates in
      mem A candidates && check_exclusion entries (A :: S) others with_A &&
      check_exclusion (learn entries (A :: S) with_A) S others rest
    | Count => length S + length candidates <? level_sets l
    end.

  Fixpoint check_roots (all : list N) entries (roots : list (list N)) (proofs : list exclusion) : bool :=
    match roots, proofs with
    | [], [] => true
    | R :: roots, proof :: proofs =>
      check_exclusion entries R (filter (fun A => negb (mem A R)) all) proof &&
      check_roots all (learn entries R proof) roots proofs
    | _, _ => false
    end.

  Definition follows (before : level) : bool :=
    (n =? S (level_points before)) && (level_sets before * n <? level_sets l * (n - k) + n).

  (** The first level must exclude the empty family, and a later one each class of the one before. *)
  Definition check_level (fcs : table (list N)) (last : option level) (proofs : list exclusion) : bool :=
    let all := k_sets k n in
    let check roots := check_roots all (append_all (classes l) fcs) roots proofs in
    (k <=? n) && forallb (fun C => all_in C all) (classes l) &&
    match last with None => check [[]] | Some before => follows before && check (classes before) end.

  (** * Soundness *)

  Lemma learn_sound entries S proof :
    all_entries (excluded k l) entries -> excluded k l S ->
    all_entries (excluded k l) (learn entries S proof).
  Proof. destruct proof; simpl; auto using all_entries_append. Qed.

  Lemma check_exclusion_sound proof entries S candidates :
    check_exclusion entries S candidates proof = true -> all_entries (excluded k l) entries ->
    (forall T, counterexample k l T -> S ⊑ T -> incl T (S ++ candidates)) ->
    excluded k l S.
  Proof.
    revert entries S candidates.
    induction proof as [h | A with_A IHwith rest IHrest |]; intros entries S candidates Checked Entries Left.
    - destruct (holds_at_sound _ _ _ _ Entries Checked) as (E & ? & ?%check_embedding_sound).
      eauto using excluded_embeds.
    - apply andb_prop in Checked as [[_ With]%andb_prop Rest].
      assert (Others : forall T B, counterexample k l T -> S ⊑ T -> In B T ->
                                   A = B \/ In B (S ++ without A candidates)).
      { intros T B Counter Sub HB%(Left T Counter Sub). rewrite in_app_iff, in_without in *.
        destruct (N.eq_dec A B); tauto. }
      assert (Excluded : excluded k l (A :: S)).
      { apply (IHwith _ _ _ With Entries). intros T Counter Sub B. apply Others; [easy |].
        intros C HC. apply Sub. now right. }
      apply (IHrest _ _ _ Rest); [now apply learn_sound |]. intros T Counter Sub B HB.
      destruct (Others T B Counter Sub HB) as [<- |]; [| easy].
      destruct (Excluded T Counter). auto using spanned_cons, spans_in.
    - apply Nat.ltb_lt in Checked. intros T Counter Sub%(Left T Counter).
      destruct Counter. apply NoDup_incl_length in Sub; [| easy]. rewrite length_app in Sub. lia.
  Qed.

  Lemma check_roots_sound roots proofs entries :
    check_roots (k_sets k n) entries roots proofs = true -> all_entries (excluded k l) entries ->
    forall R, In R roots -> excluded k l R.
  Proof.
    revert proofs entries. induction roots as [| R roots IH]; intros [| proof proofs] entries; try easy.
    intros [First Rest]%andb_prop Entries. apply check_exclusion_sound in First; auto.
    - intros ? [<- |]; eauto using learn_sound.
    - intros T [_ Uniform _ _ _] _ A HA%Uniform. rewrite in_app_iff, filter_In, <- (mem_spec A R).
      destruct mem; auto.
  Qed.

  Theorem check_level_sound fc_rows last proofs :
    check_level (numbered fc_rows) last proofs = true -> (forall R, In R fc_rows -> fc R) ->
    (forall before, last = Some before -> level_holds k before) -> level_holds k l.
  Proof.
    intros [[Size%Nat.leb_le _]%andb_prop Roots]%andb_prop Rows Before.
    assert (Entries : all_entries (excluded k l) (append_all (classes l) (numbered fc_rows)))
      by auto using all_entries_append_all, all_entries_numbered, excluded_class, excluded_fc.
    destruct last as [before |].
    - apply andb_prop in Roots as [[Points%Nat.eqb_eq Enough%Nat.ltb_lt]%andb_prop Roots].
      apply (averaging k before); eauto using check_roots_sound.
    - intros T Counter. now apply (check_roots_sound _ _ _ Roots Entries [] (in_eq _ _) T).
  Qed.
End Checker.
