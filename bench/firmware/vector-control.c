// A 20 kHz vector control in the style of TI's motor library: blocks that are called through pointers, in IQmath.
#include "IQmathLib.h"
#include "set-up.h"

typedef struct Rotation { _iq x, y, angle, d, q; void (*calc)(struct Rotation *); } Rotation;
typedef struct Pi { _iq wanted, measured, sum, out; void (*calc)(struct Pi *); } Pi;

void rotate(Rotation *r)
{
    _iq sine = _IQsinPU(r->angle), cosine = _IQcosPU(r->angle);

    r->d = _IQmpy(r->x, cosine) + _IQmpy(r->y, sine);
    r->q = _IQmpy(r->y, cosine) - _IQmpy(r->x, sine);
}

void regulate(Pi *pi)
{
    _iq error = pi->wanted - pi->measured;

    pi->sum = _IQsat(pi->sum + _IQmpy(error, _IQ(0.01)), _IQ(0.3), _IQ(-0.3));
    pi->out = _IQsat(pi->sum + _IQmpy(error, _IQ(0.5)), _IQ(0.4), _IQ(-0.4));
}

Rotation park = { 0, 0, 0, 0, 0, rotate }, back = { 0, 0, 0, 0, 0, rotate };
Pi flux = { 0, 0, 0, 0, regulate }, torque = { _IQ(0.1), 0, 0, 0, regulate };
Uint32 background = 0;

static Uint16 compare(_iq volts)
{
    return 1875 + (int)_IQmpyI32int(volts, 1875);
}

interrupt void adc_isr(void)
{
    _iq a = ((long)AdcMirror.ADCRESULT0 - 2048) << 13, b = ((long)AdcMirror.ADCRESULT1 - 2048) << 13, across;

    park.x = a;
    park.y = _IQmpy(a + 2 * b, _IQ(0.57735));
    park.angle = (park.angle + _IQ(0.0025)) & (_IQ(1) - 1);
    park.calc(&park);
    flux.measured = park.d;
    flux.calc(&flux);
    torque.measured = park.q;
    torque.calc(&torque);
    back.x = flux.out;
    back.y = torque.out;
    back.angle = -park.angle;
    back.calc(&back);
    across = _IQmpy(back.q, _IQ(0.866));
    EPwm1Regs.CMPA.half.CMPA = compare(back.d);
    EPwm2Regs.CMPA.half.CMPA = compare(across - back.d / 2);
    EPwm3Regs.CMPA.half.CMPA = compare(-across - back.d / 2);
    ACKNOWLEDGE();
}

void main(void)
{
    set_up(3750, 2, adc_isr);
    for (;;) background++;
}
