// The config file, with the machine options and lists of networks in it. Input: the file.
#include "server/config/config.h"
#include "server/config/settings.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

static void check_settings(const Config *config) {
    for (size_t i = 0; i < setting_count; i++) {
        const Setting *setting = &settings[i];
        if (setting->type == SETTING_QUANTITY && setting->quantity != QUANTITY_SWITCH) {
            const uint64_t value = *(const uint64_t *)((const char *)config + setting->field);
            require(value <= setting->highest && (value >= setting->lowest || value == 0));
        }
        require(setting_equal(setting, config, config));
    }
    networks_hold(&config->allow, &(struct sockaddr_storage){.ss_family = AF_INET});
    networks_hold(&config->deny, &(struct sockaddr_storage){.ss_family = AF_INET6});
    for (size_t i = 0; i < config->kind_count; i++) {
        Error error;
        require_ok(options_check(&config->kinds[i].options, &error), error);
        const double speed = config->kinds[i].options.speed;
        require(speed >= SPEED_MAX && speed < 1e6);
    }
}

static void run(Input input) {
    Buffer file = input_copy(input);
    Config config;
    Error error;
    config_init(&config);
    if (check_outcome(config_parse(&config, "folder/p2000.ini", &file, &error), &error)) {
        check_settings(&config);
    } else {
        assert_contains(error.text, "p2000.ini:");
    }
    config_free(&config);
    buffer_free(&file);
}

static void seed(Seeds *seeds) {
    enum { SETTINGS_IN_A_SEED = 4 };
    Buffer *file = NULL;
    for (size_t i = 0; i < setting_count; i++) {
        const Setting *setting = &settings[i];
        const char *sample =
            setting->type == SETTING_NETWORKS ? "192.0.2.0/24, 2001:db8::/32 ::1" : "\"[::1]:23\"";
        file = i % SETTINGS_IN_A_SEED == 0 ? seeds_add(seeds) : file;
        buffer_printf(file, "[%s]\n%s = %s\n", setting->section, setting->key,
                      setting->standard != NULL ? setting->standard : sample);
    }
    SEED(seeds,
         "\xEF\xBB\xBF[kind Büro] ; a C\r\ndetail: 'CP/M'\r\n  hard_disk1 = Blank\r\nfpu = yes\r\n"
         "put = a.com\nput = /b.com\ncopower=128\nspeed = 2.5\nwrite-protect = floppy1\n");
    SEED(seeds, "# a T\n[kind T]\nmodel = t\nram = 32\ntape = blank\nslot2 = v24\nbaud = 300\n"
                "plug = 3-2\n80-columns = on\nserial = modem,555=[::1]:23\n[kind M]\nmodel=m\n");
    SEED(seeds, "[phone-book]\n555 = [::1]:23,telnet\n[hunt-group board]\nlisten = "
                "[::1]:23\ncallers = raw\nring-time = 9 s\n"
                "busy-message = Busy\nmachines = 2\nmodem = S0=1\ntype = A\\r\nreset-after-call = "
                "yes\nfpu = yes\n");
    SEED(seeds, "\xFF\xFE[\0s\0e\0r\0v\0e\0r\0]\0\n\0");
}

const FuzzTarget fuzz_config = {"config", 600, 1500, seed, run};
