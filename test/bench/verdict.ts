/** The cells "Target" and "Result" for a speed that must reach `least`, and would best reach `aim`. */
export function verdictOf(speed, { least = 0, aim }: { least?: number; aim?: number }) {
  const wanted = [least && `${least}x`, aim && `aim ${aim}x`].filter(Boolean).join(', ');
  if (speed < least) return [wanted, '**missed**'];
  if (speed >= aim) return [wanted, 'aim met'];
  return [wanted, least > 0 ? 'met' : 'aim missed'];
}
