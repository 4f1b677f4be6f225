(** Families of sets as binary tries, which branch on the points 0, 1, ... in turn. *)

From FCPipe Require Export Masks.

(** [Fork low high] has the sets of [low] without the point 0, and those of [high] with it. *)
Inductive trie := Nothing | OnlyEmpty | Fork (low high : trie).

Definition low (T : trie) : trie := match T with Fork l _ => l | _ => T end.
Definition high (T : trie) : trie := match T with Fork _ h => h | _ => Nothing end.
Definition branch (b : bool) (T : trie) : trie := if b then high T else low T.

Fixpoint contains_empty (T : trie) : bool :=
  match T with Nothing => false | OnlyEmpty => true | Fork l _ => contains_empty l end.

Fixpoint contains_positive (T : trie) (p : positive) : bool :=
  match T, p with
  | Fork _ h, xH => contains_empty h
  | Fork l _, xO p => contains_positive l p
  | Fork _ h, xI p => contains_positive h p
  | _, _ => false
  end.

Definition contains (T : trie) (A : N) : bool :=
  match A with N0 => contains_empty T | Npos p => contains_positive T p end.

Fixpoint add_empty (T : trie) : trie :=
  match T with Fork l h => Fork (add_empty l) h | _ => OnlyEmpty end.

(** The sets of either. *)
Fixpoint join (T U : trie) : trie :=
  match T, U with
  | Nothing, _ => U
  | _, Nothing => T
  | OnlyEmpty, _ => add_empty U
  | _, OnlyEmpty => add_empty T
  | Fork l h, Fork l' h' => Fork (join l l') (join h h')
  end.

Fixpoint lift_positive (p : positive) (T : trie) : trie :=
  match T, p with
  | Nothing, _ => Nothing
  | _, xH => Fork Nothing (join (low T) (high T))
  | _, xO p => Fork (lift_positive p (low T)) (lift_positive p (high T))
  | _, xI p => Fork Nothing (lift_positive p (join (low T) (high T)))
  end.

(** The unions of [A] with each set of [T]. *)
Definition lift (A : N) (T : trie) : trie := match A with N0 => T | Npos p => lift_positive p T end.

(** Whether some set is in both. *)
Fixpoint overlap (T U : trie) : bool :=
  match T with
  | Nothing => false
  | OnlyEmpty => contains_empty U
  | Fork l h => overlap l (low U) || overlap h (high U)
  end.

Lemma contains_nothing A : contains Nothing A = false.
Proof. now destruct A. Qed.

Lemma contains_only_empty A : contains OnlyEmpty A = true <-> A = ∅.
Proof. now destruct A. Qed.

Lemma contains_push T b A : contains T (push b A) = contains (branch b T) A.
Proof. now destruct T, b, A. Qed.

Lemma contains_add_empty T A : contains (add_empty T) A = contains OnlyEmpty A || contains T A.
Proof.
  revert A. induction T as [| | l IH h _]; intros A; try now destruct A.
  induction A as [[] A] using push_cases; rewrite !contains_push; simpl; auto.
  now rewrite contains_nothing.
Qed.

Lemma contains_join T U A :
  contains (join T U) A = true <-> contains T A = true \/ contains U A = true.
Proof.
  rewrite <- orb_true_iff. apply eq_iff_eq_true. revert U A.
  induction T as [| | l IHl h IHh]; intros [| | l' h'] A; cbn [join];
    rewrite ?contains_add_empty, ?contains_nothing, ?orb_false_r; auto using orb_comm.
  induction A as [[] A] using push_cases; rewrite !contains_push; simpl; auto.
Qed.

Lemma branch_lift a A c T :
  branch c (lift (push a A) T) =
  if a then if c then lift A (join (low T) (high T)) else Nothing else lift A (branch c T).
Proof. now destruct a, c, A as [| []], T. Qed.

Lemma contains_lift A T C :
  contains (lift A T) C = true <-> exists B, contains T B = true /\ A ∪ B = C.
Proof.
  revert T C. induction A as [| a A IH] using push_induction; intros T C.
  { split; [now exists C | now intros (B & ? & <-)]. }
  split.
  - induction C as [c C] using push_cases. rewrite contains_push, branch_lift.
    destruct a; [destruct c; [| now rewrite contains_nothing] |]; intros (B & HB & <-)%IH.
    + apply contains_join in HB as [|]; [exists (push false B) | exists (push true B)];
        now rewrite contains_push, push_union.
    + exists (push c B). now rewrite contains_push, push_union.
  - intros (B & HB & <-). induction B as [b B] using push_cases.
    rewrite push_union. rewrite contains_push in *. rewrite branch_lift.
    destruct a; apply IH; exists B; split; auto. apply contains_join. destruct b; auto.
Qed.

Lemma overlap_sound T U : overlap T U = true -> exists A, contains T A = true /\ contains U A = true.
Proof.
  revert U. induction T as [| | l IHl h IHh]; intros U; [easy | now exists ∅ |].
  intros [[A ?]%IHl | [A ?]%IHh]%orb_prop; [exists (push false A) | exists (push true A)];
    now rewrite !contains_push.
Qed.
