(** Entries that are numbered from 0 as they are added. *)

From Coq Require Import FMapPositive List NArith.

Section Table.
  Context {T : Type}.

  (** Entry k has the key k + 1. *)
  Record table := { next_key : positive; by_key : PositiveMap.t T }.

  Definition append (t : table) (x : T) : table :=
    {| next_key := Pos.succ (next_key t); by_key := PositiveMap.add (next_key t) x (by_key t) |}.

  Definition append_all (l : list T) (t : table) : table := fold_left append l t.

  Definition numbered (l : list T) : table :=
    append_all l {| next_key := 1; by_key := PositiveMap.empty T |}.

  (** Whether there is an entry [k], and it passes the test. *)
  Definition holds_at (t : table) (k : N) (test : T -> bool) : bool :=
    match PositiveMap.find (N.succ_pos k) (by_key t) with Some x => test x | None => false end.

  Definition all_entries (P : T -> Prop) (t : table) :=
    forall key x, PositiveMap.find key (by_key t) = Some x -> P x.

  Lemma all_entries_append (P : T -> Prop) t x : all_entries P t -> P x -> all_entries P (append t x).
  Proof.
    intros Old New key y. simpl. destruct (Pos.eq_dec key (next_key t)) as [-> |].
    - rewrite PositiveMap.gss. now intros [= <-].
    - rewrite PositiveMap.gso by assumption. apply Old.
  Qed.

  Lemma all_entries_append_all (P : T -> Prop) l t :
    all_entries P t -> (forall x, In x l -> P x) -> all_entries P (append_all l t).
  Proof. revert t. induction l; simpl; auto 7 using all_entries_append. Qed.

  Lemma all_entries_numbered (P : T -> Prop) l : (forall x, In x l -> P x) -> all_entries P (numbered l).
  Proof. apply all_entries_append_all. intros key x. simpl. now rewrite PositiveMap.gempty. Qed.

  Lemma holds_at_sound (P : T -> Prop) t k test :
    all_entries P t -> holds_at t k test = true -> exists x, P x /\ test x = true.
  Proof. unfold holds_at. intros All. destruct PositiveMap.find eqn:Found; [eauto | easy]. Qed.

  Lemma holds_at_numbered l k test :
    holds_at (numbered l) k test = true -> exists x, In x l /\ test x = true.
  Proof. now apply holds_at_sound, all_entries_numbered. Qed.
End Table.

Arguments table : clear implicits.
