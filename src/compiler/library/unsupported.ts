// What the library leaves out, so that a call to it gets a better message than "not defined".

const GAPS: readonly (readonly [reason: string, names: string])[] = [
  [
    "the simulator gives firmware no files",
    "freopen fread fseek ftell rewind fgetpos fsetpos feof ferror clearerr perror remove rename tmpfile tmpnam add_device",
  ],
  [
    "the simulator gives firmware no standard input",
    "scanf vscanf fscanf vfscanf getchar getc fgetc gets fgets ungetc",
  ],
  [
    "the chip has no clock but its timers, and TI's library asks the debugger for the time",
    "clock time difftime mktime gmtime localtime asctime ctime strftime",
  ],
  ["the simulator cannot jump out of a function", "setjmp longjmp"],
  ["there is no operating system", "atexit getenv system signal raise setlocale localeconv"],
  ["wide strings are not provided", "wprintf swprintf wcslen wcscpy wcscmp mblen mbtowc wctomb mbstowcs wcstombs"],
  [
    "this part of <math.h> is not provided",
    "erf erff erfc erfcf tgamma tgammaf lgamma lgammaf nextafter nextafterf remquo remquof logb logbf ilogb ilogbf",
  ],
  [
    "it needs the trigonometric unit, which the F2833x does not have",
    "__sin __cos __atan __atan2 __atan2puf32 __atanpuf32 __sinpuf32 __cospuf32 __divf32 __sqrt __mpy2pif32 __div2pif32",
  ],
  ["this intrinsic of later compilers is not provided", "__dmac"],
];

/** Why a function of TI's run-time library, such as `fread`, cannot be linked. */
export function unsupportedReason(name: string): string | undefined {
  return GAPS.find(([, names]) => names.split(" ").includes(name))?.[0];
}
