/* What every model's Arduino class has: a driver on a Stream, and what went wrong. */

#ifndef LCDWIRE_RT_CONNECTION_H
#define LCDWIRE_RT_CONNECTION_H

#include <Arduino.h>

#include "lcdwire-link.h"

namespace lcdwire {

/** Stands for the direction pin of a line that needs none. */
constexpr int8_t NO_PIN = -1;

namespace rt {

struct NoBase {};

/* `Base` comes first in memory, since AVR reaches only an object's first 64 bytes cheaply. */
template <class Model, class Base = NoBase> class Connection : public Base {
public:
    typedef typename Model::Driver Driver;
    typedef typename Model::Address Address;

    Connection(const Connection &) = delete;
    Connection &operator=(const Connection &) = delete;

    /** Waits out the display's power-up. Start the Stream first. */
    bool begin()
    {
        lcdwire_rt_direct(&line, false);
        wait(nullptr, Model::POWER_UP_US != 0 ? Model::POWER_UP_US : 1000000UL);
        return true;
    }

    /** What came of the last call. LCDWIRE_OK is 0. */
    lcdwire_status error() const { return static_cast<lcdwire_status>(status); }

    /** The same in words, for `Serial.println`. */
    const __FlashStringHelper *errorText() const
    {
#define LCDWIRE_RT_RETURN_FLASH(status, text) case status: return F(text);
        switch (error()) {
            LCDWIRE_RT_STATUS_TEXTS(LCDWIRE_RT_RETURN_FLASH)
        }
#undef LCDWIRE_RT_RETURN_FLASH
        return F("");
    }

    /** Says that the Stream does not have the factory's settings. A byte has 10 bits in 8N1. */
    void setLine(uint32_t baud, uint8_t bitsPerByte = Model::BITS_PER_BYTE)
    {
        lcdwire_link_set_line(&line, baud, bitsPerByte);
    }

    /** Says that all that is sent comes back, as with some RS485 transceivers. */
    void expectEcho() { lcdwire_link_expect_echo(&line); }

    /** The C driver, with the details of an error, and its link's timeout and retries. */
    Driver *driver() { return &peer; }

protected:
    Connection(Stream &to, Address address)
    {
        wiring.stream = &to;
        lcdwire_rt_link_reset(&line, Model::BAUD, Model::BITS_PER_BYTE);
        line.port.write = sendBytes;
        line.port.read = receiveByte;
        line.port.wait_us = wait;
        line.port.context = &wiring;
        Model::init(&peer, &line, address);
    }

    /* Apart from the constructor, so that a sketch with no pin links no `digitalWrite`. */
    void usePin(int number)
    {
        wiring.pin = static_cast<uint8_t>(number);
        if (number >= 0) line.port.direction = direct;
    }

    bool note(lcdwire_status outcome)
    {
        status = static_cast<uint8_t>(outcome);
        return status == LCDWIRE_OK;
    }

    uint8_t status = LCDWIRE_OK;
    Driver peer;

private:
    static bool sendBytes(void *context, const uint8_t *bytes, size_t len)
    {
        Stream &to = *static_cast<Wiring *>(context)->stream;
        bool isWritten = to.write(bytes, len) == len;
        to.flush();
        return isWritten;
    }

    static int receiveByte(void *context)
    {
        return static_cast<Wiring *>(context)->stream->read();
    }

    static void wait(void *, uint32_t time)
    {
        for (; time >= 1024; time -= 1024) {
            delayMicroseconds(1024);
            yield();
        }
        delayMicroseconds(static_cast<unsigned>(time));
        yield();
    }

    static void direct(void *context, bool isSending)
    {
        uint8_t number = static_cast<Wiring *>(context)->pin;
        pinMode(number, OUTPUT);
        digitalWrite(number, isSending ? HIGH : LOW);
    }

    struct Wiring {
        Stream *stream;
        uint8_t pin;
    } wiring;
    lcdwire_link line;
};

} // namespace rt
} // namespace lcdwire

#endif
