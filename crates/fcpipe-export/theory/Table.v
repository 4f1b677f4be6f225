(** Functions on binary numbers, stored as search trees. *)

From Coq Require Import FMapPositive List NArith.

Section Table.
  Context {T : Type}.

  Record table := { default : T; entries : PositiveMap.t T }.

  Definition constant (x : T) : table := {| default := x; entries := PositiveMap.empty T |}.

  Definition get (t : table) (k : N) : T :=
    match PositiveMap.find (N.succ_pos k) (entries t) with Some x => x | None => default t end.

  Definition put (k : N) (x : T) (t : table) : table :=
    {| default := default t; entries := PositiveMap.add (N.succ_pos k) x (entries t) |}.

  (** [t], changed to [f] at the given keys. *)
  Definition put_all (f : N -> T) (keys : list N) (t : table) : table :=
    fold_right (fun k => put k (f k)) t keys.

  Lemma get_constant x k : get (constant x) k = x.
  Proof. unfold get. simpl. now rewrite PositiveMap.gempty. Qed.

  Lemma get_put k x t k' : get (put k x t) k' = if (k =? k')%N then x else get t k'.
  Proof.
    unfold get. simpl. destruct (N.eqb_spec k k') as [-> | Other].
    - now rewrite PositiveMap.gss.
    - rewrite PositiveMap.gso; [easy |]. intros E%(f_equal Pos.pred_N).
      rewrite !N.pos_pred_succ in E. congruence.
  Qed.

  Lemma get_put_all f keys t k :
    get (put_all f keys t) k = if in_dec N.eq_dec k keys then f k else get t k.
  Proof.
    induction keys as [| k' keys IH]; simpl; [easy |]. rewrite get_put, IH.
    destruct (N.eqb_spec k' k), (N.eq_dec k' k), (in_dec _ k keys); congruence.
  Qed.
End Table.

Arguments table : clear implicits.

(** A list by position, counting from [start]. *)
Fixpoint numbered {T} (start : N) (l : list T) : table (option T) :=
  match l with
  | nil => constant None
  | x :: l => put start (Some x) (numbered (N.succ start) l)
  end.

(** Whether there is an entry [k], and it passes the test. *)
Definition holds_at {T} (t : table (option T)) (k : N) (test : T -> bool) : bool :=
  match get t k with Some x => test x | None => false end.

Lemma holds_at_numbered {T} start (l : list T) k test :
  holds_at (numbered start l) k test = true -> exists x, In x l /\ test x = true.
Proof.
  unfold holds_at. revert start. induction l as [| x l IH]; intros start; simpl.
  - now rewrite get_constant.
  - rewrite get_put. destruct (start =? k)%N; [eauto |]. intros (y & ? & ?)%IH. eauto.
Qed.
