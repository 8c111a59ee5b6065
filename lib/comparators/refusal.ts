/** Why a function is not recognised. It is no Error, since a stack trace would cost more than the parse. */
export class Refusal {
  constructor(readonly reason: string) {}
}
