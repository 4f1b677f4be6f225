(** Hints: each names a row and a relabelling, and they come in the order of the questions that they
    answer. There can be millions, so no function here needs a deep stack. *)

From FCPipe Require Export Permutations Table.

Record hint := Hint { row_number : N; placing : list nat }.

(** Whether the hint shows a relabelled row in the closure of [F]. *)
Definition shows_over (n : nat) (rows : table (list N)) (F : list N) (h : hint) : bool :=
  holds_at rows (row_number h) (fun R => check_embedding n (placing h) R F).

(** Whether the hint shows [F], relabelled, in the closure of a row. *)
Definition shows_under (n : nat) (rows : table (list N)) (F : list N) (h : hint) : bool :=
  holds_at rows (row_number h) (check_embedding n (placing h) F).

Lemma shows_over_sound n rows F h : shows_over n (numbered rows) F h = true -> has_row n rows F.
Proof. intros (R & ? & ?%check_embedding_sound)%holds_at_numbered. now exists R. Qed.

Lemma shows_under_sound n rows F h : shows_under n (numbered rows) F h = true -> in_row n rows F.
Proof. intros (R & ? & ?%check_embedding_sound)%holds_at_numbered. now exists R. Qed.

Section Answers.
  Context {Subject Question Answer : Type}.
  Variables (questions : Subject -> list Question) (test : Question -> Answer -> bool).

  (** The answers that are left, if the first ones pass the test. *)
  Fixpoint use_answers (todo : list Question) (answers : list Answer) : option (list Answer) :=
    match todo, answers with
    | [], _ => Some answers
    | q :: todo, a :: answers => if test q a then use_answers todo answers else None
    | _, [] => None
    end.

  (** Whether there is exactly one answer to each question about each subject. *)
  Fixpoint all_answered (subjects : list Subject) (answers : list Answer) : bool :=
    match subjects with
    | [] => if answers then true else false
    | s :: subjects =>
      match use_answers (questions s) answers with
      | Some answers => all_answered subjects answers
      | None => false
      end
    end.

  Lemma use_answers_sound todo answers rest :
    use_answers todo answers = Some rest ->
    incl rest answers /\ forall q, In q todo -> exists a, In a answers /\ test q a = true.
  Proof.
    revert answers. induction todo as [| q todo IH]; [intros ? [= ->]; easy |].
    intros [| a answers]; simpl; [easy |]. destruct test eqn:Test; [| easy]. intros [Sub Rest]%IH.
    split; [now apply incl_tl |]. intros ? [<- | (? & ? & ?)%Rest]; eauto.
  Qed.

  Lemma all_answered_sound subjects answers s q :
    all_answered subjects answers = true -> In s subjects -> In q (questions s) ->
    exists a, In a answers /\ test q a = true.
  Proof.
    revert answers. induction subjects as [| s' subjects IH]; [easy |]. simpl. intros answers.
    destruct use_answers eqn:Used; [| easy]. apply use_answers_sound in Used as [Sub First].
    intros Rest [-> | Hs] Hq; [auto |]. destruct (IH _ Rest Hs Hq) as (? & ? & ?). eauto.
  Qed.
End Answers.
