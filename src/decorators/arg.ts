import { decorator, type Marking, marksIn, type OnAny } from '../../core/marks/decorator.js';

/**
 * Applies decorators to a parameter, where standard decorators cannot stand. On a method it names one of the method's
 * parameters, as in `@Arg('key', Id)`, and on a class one of the constructor's. A wrapper there is asked when the argument is sent with
 * another value than its default.
 */
export function Arg(parameter: string, ...decorators: (Marking & CallableFunction)[]): OnAny {
  const marks = decorators.map(marksIn);
  if (typeof parameter !== 'string' || marks.length === 0 || marks.includes(undefined)) {
    throw new TypeError("@Arg needs a parameter's name and decorators of this package: @Arg('key', Id)");
  }
  return decorator(...marks.flatMap((each) => each ?? []).map((mark) => ({ ...mark, parameter })));
}
